import { expect, test } from 'vitest';
import { openSheets, sheetsOf } from '../../../src/core/text/workbook.ts';
import { refusal } from '../../support/inputs.ts';
import { workbook, zip } from '../../support/workbook.ts';
import { workspace } from '../../support/workspace.ts';

function read(bytes) {
  const space = workspace();
  return sheetsOf(space.path(space.write('x.xlsx', bytes)));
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

const withCells = (xml, parts) =>
  workbook(
    { Data: [] },
    { 'xl/worksheets/sheet0.xml': `<worksheet><sheetData>${xml}</sheetData></worksheet>`, ...parts },
  );
const cellsOf = async (bytes) => (await read(bytes))[0].rows.map(({ line, cells }) => [line, ...cells]);

test('cells are read in each way that programs write them', async () => {
  const first = [
    '<x:c t="inlineStr"><x:is><x:r><x:t>R&amp;</x:t></x:r><x:r><x:t xml:space="preserve">D&#233; </x:t></x:r><x:rPh><x:t>no</x:t></x:rPh></x:is></x:c>',
    '<x:c s="0"/><x:c t="str"><x:f>A1</x:f><x:v>a_x000D_b</x:v></x:c><x:c><x:f>1/8</x:f><x:v>1.25E-1</x:v></x:c>',
  ];
  const second = '<c r="B3" s="1"><v>45352</v></c><c r="C3" s="2"><v>45352</v></c><c r="D3" t="b"><v>1</v></c>';
  const formats = '<numFmts><numFmt numFmtId="164" formatCode="0.0&quot; days&quot;"/></numFmts>';
  const styles = `${formats}<cellXfs><xf numFmtId="0"/><xf numFmtId="14"></xf><xf numFmtId="164"/></cellXfs>`;
  const bytes = withCells(`<x:row>${first.join('')}</x:row><row r="3">${second}</row>`, { 'xl/styles.xml': styles });
  expect(await cellsOf(bytes)).toEqual([
    [1, 'R&Dé', '', 'a b', '0.125'],
    [3, '', '2024-03-01', '45352', 'true'],
  ]);
});

test('empty cells down to the last row, and a chart sheet, are passed', async () => {
  const empty = Array.from(
    { length: 20_000 },
    (_, row) => `<row r="${1_028_577 + row}"><c r="XFD${1_028_577 + row}" s="1"/></row>`,
  );
  const links =
    '<Relationship Id="c" Type="x/chartsheet" Target="chart.xml"/><Relationship Id="d" Type="x/worksheet" Target="/xl/worksheets/sheet0.xml"/>';
  const parts = {
    'xl/workbook.xml': '<sheet name="Chart" r:id="c"/><sheet name="Data" r:id="d"/>',
    'xl/_rels/workbook.xml.rels': links,
  };
  expect(await cellsOf(withCells(`<row r="1"><c r="A1"><v>7</v></c></row>${empty.join('')}`, parts))).toEqual([
    [1, '7'],
  ]);
});

test('the 0 that a program stores for a formula that it cannot work out is no value', async () => {
  const [space, main] = [workspace(), '<sheet name="Data" r:id="s0"/><calcPr fullCalcOnLoad="1"/>'];
  const bytes = withCells('<row r="1"><c r="A1"><v>0</v></c><c r="B1"><f>1+1</f><v>0</v></c></row>', {
    'xl/workbook.xml': main,
  });
  const [sheet] = await openSheets(space.path(space.write('x.xlsx', bytes)));
  const rows = [];
  for await (const batch of sheet.rows()) rows.push(...batch.rows);
  expect(rows).toMatchObject([{ cells: ['0', ''], formula: 'B1' }]);
});

test('texts that cannot fit the memory are refused before they are read', async () => {
  const space = workspace();
  const path = space.path(space.write('x.xlsx', workbook({ Data: [['a'.repeat(500_000)]] })));
  expect(await refusal(openSheets(path, 1 << 20))).toMatchObject({ parameter: 'memory' });
});

test('another zip archive, a cut-off workbook and an empty one are each called that', async () => {
  expect((await refusal(read(zip({ 'a.xml': '<a/>' })))).problem).toMatch(/zip archive and no .xlsx/);
  expect((await refusal(read(workbook({ Data: [['a']] }).subarray(0, 300)))).problem).toMatch(/damaged/);
  expect((await refusal(read(workbook({ Data: [] })))).problem).toMatch(/empty/);
});
