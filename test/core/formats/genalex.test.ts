import { expect, test } from 'vitest';
import { readFiles, readText, refusal, rowsOf } from '../../support/inputs.ts';
import { NAMES, populationsOf, withCalls } from '../../support/three-samples.ts';
import { workbook } from '../../support/workbook.ts';

const LINES = [
  '3,3,2,2,1',
  'Title,,,North,South',
  'Ind,Pop,a,,b,,c,',
  'Ann,North,1,1,2,2,4,4',
  'Bob,North,1,3,0,0,4,4',
  'Cy,South,3,3,2,4,4,1',
];
const NUMBERS = withCalls('a 0 0 1/3', 'b 0 0 2/4', 'c 0 0 4/1');

test.each([
  ['commas', LINES.join('\n')],
  ['an empty second row', LINES.with(1, ',,,').join('\n').replaceAll(',', '\t')],
  [
    'populations only in the second row',
    LINES.map((line, row) => (row > 2 ? line.replace(/North|South/, '') : line)).join('\n'),
  ],
  [
    'a workbook',
    workbook({ Data: LINES.map((line) => line.split(',').map((cell) => (/^\d$/.test(cell) ? +cell : cell || null))) }),
  ],
])('GenAlEx with %s is read', async (_, content) => {
  const data = await readFiles({ x: content });
  expect([data.origin.format, data.samples, populationsOf(data), rowsOf(data)]).toEqual([
    'genalex',
    NAMES,
    ['North', 'North', 'South'],
    NUMBERS,
  ]);
});

test('the columns after the loci stay with their samples', async () => {
  const data = await readText(
    LINES.map((line, row) => line + ['', '', ',,Lat,Long', ',,1.5,-2', ',,3,4', ',,5,6'][row]).join('\n'),
  );
  expect([rowsOf(data), data.columns[0]]).toEqual([NUMBERS, { Lat: '1.5', Long: '-2' }]);
});

test('one column a locus is haploid, and letters are bases', async () => {
  const data = await readText('2,2,1,2\nTitle,,,P\nInd,Pop,a,b\n1,P,A,C\n2,P,G,0\n');
  expect([rowsOf(data), data.phase]).toEqual([
    ['a 0 0 A/G 02', 'b 0 0 C/ 03'],
    [
      [3, 3],
      [3, 0],
    ],
  ]);
});

test('samples that each population counts anew are named with it', async () => {
  expect((await readText(LINES.join('\n').replace(/Ann|Cy/g, '1'))).samples).toEqual([
    'North_1',
    'North_Bob',
    'South_1',
  ]);
});

test.each([
  ['dominant markers', '3,2,1,2\n,,,P\nInd,Pop,1,2,3\n1,P,1,0,1\n2,P,0,0,1\n', /dominant markers/],
  ['microsatellites', '1,2,1,2\nT,,,P\nInd,Pop,a,\n1,P,150,152\n2,P,154,156\n', /microsatellites/],
  ['a lost row', LINES.slice(0, -1).join('\n'), /declares 3 samples, but the file has 2/],
  ['more loci than it declares', LINES.with(0, '2,3,2,2,1').join('\n'), /declares 2 loci, but/],
])('GenAlEx with %s is refused', async (_, text, problem) => {
  expect((await refusal(readText(text))).problem).toMatch(problem);
});

test.each([3, 4, 6])('%i columns a locus are refused as polyploid', async (ploidy) => {
  const row = (start, cells) => `${start},${[...'abcd'].flatMap(cells)}`;
  const copies = (first, other) => [first, ...Array(ploidy - 1).fill(other)];
  const rows = ['Ann', 'Bob'].map((name) => row(`${name},P`, () => copies(1, 3)));
  for (const titles of [(id) => copies(id, ''), (id) => copies(id, id)])
    expect((await refusal(readText(['4,2,1,2', 'Title', row('Ind,Pop', titles), ...rows].join('\n')))).problem).toMatch(
      `${ploidy} columns for each`,
    );
});

test('more loci than the first row declares are refused, and other sizes of populations draw a warning', async () => {
  expect((await refusal(readText(LINES.with(0, '2,3,2,2,1').join('\n')))).problem).toMatch(/"c" follows the last/);
  expect((await readText(LINES.with(0, '3,3,1,3').join('\n'))).warnings.join()).toMatch(/of 3 samples, but .* 2, 1/);
});
