export const commandCodes = {
  'bad-database': 'A ROM database cannot be read.',
  'bad-workbook': 'A workbook of The!Cart Studio cannot be read.',
  'changed-file': 'A file has changed since it was added to a workbook.',
  'left-out': 'A file is not in the manifest that was written.',
  'not-an-image': 'The file is no cartridge image.',
  'not-carried-over': 'A setting of another tool has no counterpart in the manifest.',
  'off-address': 'The image switches itself off at an address that the new board may not decode.',
  'patched-disks': 'Disks from an image of The!Cart Studio may still hold its patches.',
  'unknown-image': 'A raw image does not say which target it is for.',
  'workbook-found': 'A workbook was found, so the other files are not imported.',
  'wrong-target': 'The image or file cannot run on that target.',
};
