// A rule for Make, in the form that compilers write.

/** A file that never exists, so that Make always builds. */
const ALWAYS = 'cartbuild-always-builds';

/** The names that no spelling makes Make read as a file, each with the reason. */
const UNREADABLE: readonly [RegExp, string][] = [
  [/[\n\r\v\f]/, 'it has a line break'],
  [/\)$/, 'it ends in ")", like a member of an archive'],
  [/[ \t\\]$/, 'it ends in a space or a backslash'],
  [/\\.*[*?[]|[*?[].*\\/s, 'it has a backslash beside a wildcard'],
  [/\t/, 'it has a tab'],
];

/** Why Make cannot read the name, if it cannot. */
export function unreadableToMake(name: string): string | undefined {
  return UNREADABLE.find(([pattern]) => pattern.test(name))?.[1];
}

/** Make reads each of these specially in a file name, unless a backslash comes first. */
function escaped(name: string, asTarget: boolean): string {
  const special = asTarget ? /(\\*)([ #:%])/g : /(\\*)([ #:|])/g;
  const isPattern = /[*?[]/.test(name);
  const quoted = (isPattern ? name.replace(/[*?[\]]/g, '\\$&') : name)
    .replace(special, (_, slashes: string, sign: string) => `${slashes}${slashes}\\${sign}`)
    .replaceAll('$', '$$$$');
  // An equals sign or a semicolon is noticed before backslashes are, so it has to come out of an expansion.
  const hidden = quoted
    .replaceAll('=', '$(strip =)')
    .replace(/(\\*);/g, (_, slashes: string) => `$(strip ${slashes}${slashes}\\;)`)
    // "&:" would group targets.
    .replace(/&$/, '&$(strip )');
  // A bare word may be a directive, such as "define".
  return /^[a-z-]+($|\\ )/.test(hidden) ? `./${hidden}` : hidden;
}

/**
 * Each input also gets an empty rule, so that deleting one rebuilds instead of stopping Make.
 * An input that Make cannot read makes it build every time, and such an output is left out.
 */
export function makeRule(outputs: readonly string[], inputs: readonly string[]): string {
  const targets = outputs.filter((name) => !unreadableToMake(name)).map((name) => escaped(name, true));
  if (targets.length === 0) return '';
  const names = [...new Set(inputs.map((name) => (unreadableToMake(name) ? ALWAYS : name)))];
  const rule = [`${targets.join(' ')}:`, ...names.map((name) => `  ${escaped(name, false)}`)].join(' \\\n');
  return `${rule}\n\n${names.map((name) => `${escaped(name, true)} :\n`).join('')}`;
}
