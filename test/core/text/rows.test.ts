import { expect, test } from 'vitest';
import { readRowBatches } from '../../../src/core/text/rows.ts';
import { workspace } from '../../support/workspace.ts';

async function rowsOf(text) {
  const space = workspace();
  const rows = [];
  for await (const batch of readRowBatches(space.path(space.write('list.txt', text)))) rows.push(...batch);
  return rows.map(({ cells, line, commented }) => `${line}${commented ? '#' : ':'}${cells.join('|')}`);
}

test.each([
  ['a\tb\n#c\nd\te\tf', ['1:a|b', '2##c', '3:d|e|f']],
  ['a b\nc\n', ['1:a|b', '2:c']],
  ['a\tb c\nd\te\n', ['1:a|b c', '2:d|e']],
  ['a\t\tb\nc\td\t\n', ['1:a||b', '2:c|d']],
  ['\na  b\n\n c d ', ['2:a|b', '4:c|d']],
  ['a,b\n"c",d\n', ['1:a|b', '2:c|d']],
])('the list %j has the same rows with either line end', async (text, rows) => {
  expect([await rowsOf(text), await rowsOf(text.replaceAll('\n', '\r\n'))]).toEqual([rows, rows]);
});
