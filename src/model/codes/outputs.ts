export const outputCodes = {
  'bad-lock': 'The lock file is damaged.',
  'cannot-write': 'An output cannot be written.',
  'file-exists': '`init` or `extract` would have to overwrite a file.',
  'newer-lock': 'The lock file comes from a later cartbuild.',
  'output-is-input': 'An output would overwrite a file that the build reads.',
  'repeated-output': 'Two outputs are the same file.',
  'make-cannot-read': 'The rule for Make cannot name a file.',
  'stray-part': 'A file is named like a part of a split output, but is not one.',
  'would-overwrite': 'A file that has the name of an output is not an earlier output.',
};
