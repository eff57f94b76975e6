import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { root } from '../support/build.js';
import { pages } from '../support/docs.js';

const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-');
const anchors = new Map(
  pages.map(({ name, text }) => [name, [...text.matchAll(/^#+ (.*)/gm)].map(([, heading]) => anchorOf(heading))]),
);

const links = pages.flatMap(({ name, text }) =>
  [...text.matchAll(/(?:\]\(|src=")(?!https?:)([^)"#]*)(?:#([^)]*))?/g)].map(([, path, anchor]) => {
    return { from: name, to: path ? posix.join(posix.dirname(name), path) : name, anchor };
  }),
);

test('every link in the docs leads somewhere', () => {
  expect(
    links.filter(({ to, anchor }) => !existsSync(join(root, to)) || (anchor && !anchors.get(to)?.includes(anchor))),
  ).toEqual([]);
});

test('every page is linked from another', () => {
  expect(
    pages.map(({ name }) => name).filter((name) => !links.some(({ to, from }) => to === name && from !== name)),
  ).toEqual(['README.md']);
});
