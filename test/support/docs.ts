import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { globSync } from 'tinyglobby';
import { root } from './build.js';

export const pages = globSync(['README.md', 'docs/**/*.md'], { cwd: root })
  .sort()
  .map((name) => ({ name, text: readFileSync(join(root, name), 'utf8') }));

/** Each fenced block of a language, with its page. */
export function examples(language: string) {
  const fenced = new RegExp(`^\`\`\`${language}\n([\\s\\S]*?)^\`\`\`$`, 'gm');
  return pages.flatMap(({ name, text }) => [...text.matchAll(fenced)].map(([, code]) => ({ page: name, code })));
}
