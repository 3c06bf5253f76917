import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { openerOf } from '../../../src/core/formats/opening/registry.ts';
import { FORMATS } from '../../../src/core/formats/registry.ts';
import { ROOT } from '../../support/workspace.ts';

test('each format bears the name of its folder, and opens what it recognises', async () => {
  const described = readdirSync(join(ROOT, 'src/core/formats'), { recursive: true }).filter((file) =>
    file.endsWith('/format.ts'),
  );
  expect(FORMATS.map(({ name }) => name).sort()).toEqual(described.map(dirname).sort());
  for (const format of FORMATS) {
    const { openBinary, openText } = await openerOf(format);
    expect([format.name, !openBinary, !openText]).toEqual([format.name, !format.binary, !format.text]);
  }
});

test('the table of formats is up to date; npm run docs rewrites it', async () => {
  const page = join(ROOT, 'docs/formats.md');
  const rows = FORMATS.map(({ name, manual, holds, outputs = [] }) => [
    `\`${name}\``,
    manual.files,
    manual.allele1,
    ['phase', 'populations', 'pedigree', 'strand'].filter((what) => holds[what]).join(', '),
    outputs.map((output) => `\`${output.name}\``).join(', '),
  ]);
  const lines = [
    ['`--in-format`', 'Files', 'Allele 1', 'Also holds', 'Written by `--to`'],
    Array(5).fill('---'),
    ...rows,
  ];
  const table = lines.map((cells) => `| ${cells.join(' | ')} |\n`).join('');
  const text = readFileSync(page, 'utf8').replace(/(?<=<!-- formats -->\n)[\s\S]*?(?=<!-- end -->)/, table);
  await expect(text).toMatchFileSnapshot(page);
});
