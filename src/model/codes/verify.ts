export const verifyCodes = {
  'verify-failed': 'An entry or a cart does not work.',
  'verify-unknown': 'An entry starts, but we cannot say that it works.',
};
