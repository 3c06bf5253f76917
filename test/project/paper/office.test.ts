import { strFromU8, unzipSync } from 'fflate';
import { expect, it } from 'vitest';
import { manuscriptOf } from '../../../src/project/paper/office.ts';

async function rowsInWord(label, id, columns, rows) {
  const tables = [{ label, view: { kind: 'table', id, title: 'Title', columns, rows } }];
  const file = await manuscriptOf({ title: '', methods: [], references: [], figures: [], tables });
  const cellsOf = (row) => row.match(/<w:tc>.*?<\/w:tc>/g).map((cell) => cell.replace(/<[^>]+>/g, ''));
  return (strFromU8(unzipSync(file)['word/document.xml']).match(/<w:tr>.*?<\/w:tr>/g) ?? []).map(cellsOf);
}

it('prints the pairs of 20 populations as a matrix in two blocks', async () => {
  const places = Array.from({ length: 20 }, (_, at) => at + 1);
  const pairs = places.flatMap((a) => places.slice(a).map((b) => [`P${a}`, `P${b}`, (10 * a + b) / 1000, b / 100]));
  const rows = await rowsInWord('Table 2', 'distances', ['pop1', 'pop2', 'value', 'q'], pairs);
  expect(rows).toHaveLength(42);
  expect(rows[3].slice(0, 5)).toEqual(['3  P3', '0.013', '0.023', '–', '0.040']);
  expect(rows[21].slice(0, 3)).toEqual(['Population', '11', '12']);
  expect(rows[41].slice(-2)).toEqual(['0.210', '–']);
});

it('leaves a long table to the workbook only in the supplement', async () => {
  const rows = Array.from({ length: 61 }, (_, at) => [`P${at}`]);
  expect(await rowsInWord('Table 1', 'diversity', ['pop'], rows)).toHaveLength(62);
  expect(await rowsInWord('Table S1', 'samples', ['pop'], rows)).toEqual([]);
});
