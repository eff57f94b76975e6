export const outputCodes = {
  'bad-lock': 'The lock file is damaged.',
  'cannot-write': 'An output cannot be written.',
  'file-exists': '`init` or `extract` would have to overwrite a file.',
  'newer-lock': 'The lock file comes from a later cartbuild.',
  'output-is-input': 'An output would overwrite a file that the build reads.',
  'repeated-output': 'Two outputs are the same file.',
};
