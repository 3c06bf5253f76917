import { expect, test } from 'vitest';
import { readWorkbook } from '../../../src/core/text/workbook.ts';
import { refusal } from '../../support/inputs.ts';
import { workbook, zip } from '../../support/workbook.ts';
import { workspace } from '../../support/workspace.ts';

function read(bytes) {
  const space = workspace();
  return readWorkbook(space.path(space.write('x.xlsx', bytes)));
}

test('a sheet gives its rows as text, with their numbers, and empty sheets are passed', async () => {
  const rows = [['name', 'lat', 'note'], [], [101, -33.382, null], ['R&D', null, 'two\nlines'], ['b', '#N/A', 1]];
  const [sheet, ...others] = await read(workbook({ Empty: [], Data: rows }));
  expect([sheet.name, others]).toEqual(['Data', []]);
  expect(sheet.rows.map(({ line, cells }) => [line, ...cells])).toEqual([
    [1, 'name', 'lat', 'note'],
    [3, '101', '-33.382'],
    [4, 'R&D', '', 'two lines'],
    [5, 'b', '', '1'],
  ]);
});

test('a stray cell far from the data is refused before it can fill the memory', async () => {
  const rows = Object.assign([['a']], { 1000000: Object.assign([], { 16000: 1 }) });
  expect((await refusal(read(workbook({ Data: rows })))).problem).toMatch(/25 million cells/);
});

test('another zip archive, a cut-off workbook and an empty one are each called that', async () => {
  expect((await refusal(read(zip({ 'a.xml': '<a/>' })))).problem).toMatch(/zip archive and no .xlsx/);
  expect((await refusal(read(workbook({ Data: [['a']] }).subarray(0, 300)))).problem).toMatch(/damaged/);
  expect((await refusal(read(workbook({ Data: [] })))).problem).toMatch(/empty/);
});
