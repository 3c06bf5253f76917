import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { PEAS, ROOT } from '../support/workspace.ts';
import { observeSurface } from './observe.mjs';

const folder = join(ROOT, 'test/surface');
const RELEASES = readdirSync(folder).filter((name) => name.endsWith('.json'));
const released = (name) => JSON.parse(readFileSync(join(folder, name), 'utf8'));

let today = {};
beforeAll(() => {
  today = observeSurface(PEAS);
}, 300_000);

test.each(RELEASES)('every command, flag, choice, output and JSON key of %s is still there', (name) => {
  const lists = Object.entries(released(name).lists);
  expect(lists.length).toBeGreaterThan(100);
  const lost = lists.flatMap(([list, items]) =>
    items.filter((item) => !today.lists[list]?.includes(item)).map((item) => `${list}: ${item}`),
  );
  expect(lost).toEqual([]);
});

test.each(RELEASES)('every table of %s starts with the same columns, in the same order', (name) => {
  const tables = Object.entries(released(name).columns);
  expect(tables.length).toBeGreaterThan(30);
  expect(tables.filter(([table, header]) => !`${today.columns[table]}\t`.startsWith(`${header}\t`))).toEqual([]);
});
