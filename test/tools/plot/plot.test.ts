import { copyFileSync, cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readRun } from '../../../src/framework/recorded-run.ts';
import { copySample } from '../../support/faults.ts';
import { runIn } from '../../support/run.ts';
import { ROOT, workspace } from '../../support/workspace.ts';

/** A run of ind-dist whose genotypes are then gone, with a column `site` that cuts across the populations. */
async function afterRun(name = (sample) => sample) {
  const space = workspace();
  copySample(space);
  const rows = space
    .table('pops.tsv')
    .map(({ sample, pop }, index) => [sample, name(pop), index % 2 ? 'hill' : 'lake']);
  space.write('pops.tsv', `sample\tpop\tsite\n${rows.map((row) => row.join('\t')).join('\n')}\n`);
  await runIn(space, 'ind-dist', 'in.vcf.gz', { pops: 'pops.tsv', out: 'run' });
  space.write('in.vcf.gz', '');
  const plot = (values) => runIn(space, 'plot', 'run.ind-dist.run.json', { figure: ['asd.pcoa'], ...values });
  return { space, plot };
}

const texts = (svg) => [...svg.matchAll(/<text[^>]*>([^<]*)/g)].map(([, text]) => text);

test('SVG, PDF and PNG have the width that was asked for, and the same bytes each time', async () => {
  const { space, plot } = await afterRun();
  const values = { format: ['svg', 'pdf', 'png'], widthMm: 85, dpi: 100 };
  await plot(values);
  expect(space.read('out.asd.pcoa.svg')).toContain('width="85mm"');
  const pdf = space.bytes('out.asd.pcoa.pdf').toString('latin1');
  // 85 mm are 240.94 points, and at 100 dots an inch 335 dots; that is 3,937 a metre.
  expect(pdf).toMatch(/\/MediaBox \[0 0 240\.94/);
  expect([pdf.includes('/FontFile2'), pdf.includes('/Subtype /Image')]).toEqual([true, false]);
  const png = space.bytes('out.asd.pcoa.png');
  expect([png.readUInt32BE(16), png.readUInt32BE(png.indexOf('pHYs') + 4)]).toEqual([335, 3937]);
  await plot({ ...values, out: 'again' });
  for (const format of values.format) {
    expect(space.bytes(`again.asd.pcoa.${format}`).equals(space.bytes(`out.asd.pcoa.${format}`))).toBe(true);
  }
});

test('--list names the figures and writes nothing', async () => {
  const { space, plot } = await afterRun();
  const before = space.list();
  const { facts } = await plot({ list: true, figure: undefined });
  expect(facts.figures.map(({ id }) => id).sort()).toEqual(['asd.matrix', 'asd.pcoa', 'asd.tree']);
  expect(space.list()).toEqual(before);
});

test('title, axes, order and colours follow the flags', async () => {
  const { space, plot } = await afterRun();
  const colors = space.path(space.write('colours.csv', 'pop,color\npop1,#123456\npop3,Dark Orange\n'));
  await plot({ title: 'My figure', axes: [3, 1], order: ['pop4', 'pop2'], colors });
  const svg = space.read('out.asd.pcoa.svg');
  expect(
    texts(svg)
      .filter((text) => /^(My|Axis|pop)/.test(text))
      .map((text) => text.replace(/ \(.*/, '')),
  ).toEqual([...['My figure', 'Axis 1', 'Axis 3', 'pop4', 'pop2', 'pop1', 'pop3']]);
  expect(svg).toMatch(/fill="#123456"[^>]*><title>[^<]*\(pop1\)/);
  expect(svg).toMatch(/fill="#ff8c00"[^>]*><title>[^<]*\(pop3\)/);

  await plot({ noTitle: true, colorBy: 'Site' });
  expect(texts(space.read('out.asd.pcoa.svg')).filter((text) => /^[a-z]/i.test(text) && !/^Axis/.test(text))).toEqual([
    'hill',
    'lake',
  ]);
});

test('a wish that the run cannot meet is named, with what there is', async () => {
  const { space, plot } = await afterRun();
  await expect(plot({ figure: ['pca'] })).rejects.toThrow(/no figure "pca". It has asd\./);
  await expect(plot({ colorBy: 'sex' })).rejects.toThrow(/no column "sex". It has .*site/);
  await expect(plot({ order: ['pop9'] })).rejects.toThrow(/no "pop9". The figures have pop1/);
  await expect(plot({ axes: [1, 40] })).rejects.toThrow(/has only \d+ axes/);
  const colors = space.path(space.write('colours.txt', 'pop1 red\npop2 reddish\n'));
  await expect(plot({ colors })).rejects.toMatchObject({ failure: { line: 2, parameter: 'colors' } });
});

test('names that the bundled font lacks draw a warning for PDF, and none for SVG', async () => {
  const { plot } = await afterRun((pop) => pop.replace('pop', '北京'));
  expect((await plot({})).checks).toEqual([]);
  expect((await plot({ format: ['pdf'] })).checks).toMatchObject([
    { code: 'font', text: expect.stringContaining('北') },
  ]);
});

test('a record of version 2 opens whole, also where its files were copied alone', async () => {
  const space = workspace();
  cpSync(join(ROOT, 'test/stored/run-record-v2.json'), space.path('copied/pops.pop-dist.run.json'));
  const { report, labels } = readRun(space.path('copied/pops.pop-dist.run.json'));
  expect(labels.palette.map(({ name }) => name)).toEqual(['pop1', 'pop2', 'pop3', 'pop4']);
  expect(report.files.map(({ path }) => path)).toContain(space.path('copied/pops.fst.nwk'));
  await runIn(space, 'plot', 'copied/pops.pop-dist.run.json');
  expect(texts(space.read('out.fst.tree.svg'))).toEqual(expect.arrayContaining(['pop1', 'pop4', '90']));
});

test('a record of version 1 shows its files, and says how to get its figures', async () => {
  const space = workspace();
  copyFileSync(join(ROOT, 'test/stored/run-record-v1.json'), space.path('pops.pop-dist.run.json'));
  expect(readRun(space.path('pops.pop-dist.run.json')).report.files).toContainEqual(
    expect.objectContaining({ path: 'pops.fst.tsv', kind: 'table' }),
  );
  await expect(runIn(space, 'plot', 'pops.pop-dist.run.json')).rejects.toThrow(
    '0.1.0 kept no figures in its record. Make',
  );
});
