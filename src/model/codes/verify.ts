export const verifyCodes = {
  'verify-failed': 'An entry or a cart does not work.',
  'verify-unknown': 'An entry starts, but we cannot say that it works.',
  'wants-after-key': 'After some keys the program wants what the cartridge cannot give; other keys lead on without it.',
  'unmet-need': "An entry needs another computer than the cart's `memory` and `tv` describe.",
  'bad-memory': 'No computer of this family has that `memory`.',
  'unknown-key-name': "An entry's `keys` names a key that the computer does not have.",
};
