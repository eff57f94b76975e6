// A rule for Make, in the form that compilers write.
import { utimesSync } from 'node:fs';

/** Make reads each of these specially in a file name, unless a backslash comes first. */
function escaped(name: string, asTarget: boolean): string {
  const quoted = name
    .replace(/(\\*)([ \t#:*?[\]])/g, (_, slashes: string, sign: string) => `${slashes}${slashes}\\${sign}`)
    .replace(asTarget ? /%/g : /\|/g, '\\$&')
    .replaceAll('$', '$$$$');
  // An equals sign or a semicolon is noticed before backslashes are, so it has to come out of an expansion.
  const hidden = quoted.replaceAll('=', '$(strip =)').replaceAll(';', '$(strip \\;)');
  // A name that ends in a bracket would be a member of an archive. A slash saves a folder; a file stays out of date.
  return hidden.endsWith(')') && name.endsWith(')') ? `${hidden}/` : hidden;
}

/** Each input also gets an empty rule, so that deleting one rebuilds instead of stopping Make. */
export function makeRule(outputs: readonly string[], inputs: readonly string[]): string {
  const targets = outputs.map((name) => escaped(name, true)).join(' ');
  const rule = [`${targets}:`, ...inputs.map((name) => `  ${escaped(name, false)}`)].join(' \\\n');
  return `${rule}\n\n${inputs.map((name) => `${escaped(name, true)}:\n`).join('')}`;
}

/** Renaming an output into a searched folder makes the folder newer than the output; Make would never rest. */
export function touchOutputs(paths: readonly string[]): void {
  const now = new Date(Date.now() + 1);
  for (const path of paths) utimesSync(path, now, now);
}
