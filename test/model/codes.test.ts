import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { codeTable } from '../../src/model/codes.js';

const codes = Object.values(codeTable).flatMap((meanings) => Object.keys(meanings));

test('each code has one row, and is in kebab case', () => {
  expect(codes.filter((code, index) => codes.indexOf(code) !== index)).toEqual([]);
  expect(codes.filter((code) => !/^[a-z0-9]+(-[a-z0-9]+)*$/.test(code))).toEqual([]);
});

test('every code that was released is still in the table', () => {
  const released = readFileSync('test/stored/codes-v1.txt', 'utf8').trim().split('\n');

  expect(released.filter((code) => !codes.includes(code))).toEqual([]);
});
