import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readHeader, readRecordList } from '../../../src/core/formats/pgen/header.ts';
import { readFiles, refusal, rowsOf } from '../../support/inputs.ts';
import { needs } from '../../support/programs.ts';
import { readAll } from '../../support/read.ts';
import { runIn } from '../../support/run.ts';
import { genotypesIn, sitesVcf, variedRows } from '../../support/sites.ts';
import { CEU, ROOT, workspace } from '../../support/workspace.ts';

const FOUR_POPS = join(ROOT, 'samples/simulated/four-pops.vcf.gz');
const plink2 = (space, line) => space.peer('plink2', [...line.split(' '), '--threads', 1, '--memory', 640]);

function recordTypes(path) {
  const header = readHeader(path);
  return [...readRecordList(header, 0, Math.min(header.variantCount, 65_536)).types];
}

describe('a .pgen that plink2 writes has the genotypes of its VCF', () => {
  test.for([3, 255, 256, 257, 1100])('with %i samples', async (sampleCount, context) => {
    needs(context, 'plink2');
    const space = workspace();
    const vcf = space.path(
      space.write('x.vcf', sitesVcf(sampleCount, variedRows(sampleCount, sampleCount > 300 ? 300 : 600))),
    );
    plink2(space, '--vcf x.vcf --make-pgen --out x');
    expect(await genotypesIn(space.path('x.pgen'))).toEqual(await genotypesIn(vcf));
    if (sampleCount !== 255) return;

    const types = recordTypes(space.path('x.pgen'));
    expect(new Set(types.map((type) => type & 7))).toEqual(new Set([0, 1, 2, 3, 4, 6, 7]));
    expect(new Set(types.map((type) => type >> 3))).toEqual(new Set([0, 1, 2, 3]));
    const keep = space.path(space.write('keep', 's1\ns17\ns40\ns41\ns254\n'));
    const chosen = { keep, region: '2:2500-4000', passOnly: true };
    expect(await genotypesIn(space.path('x.pgen'), chosen)).toEqual(await genotypesIn(vcf, chosen));
  });

  test('from the samples, with a .pvar.zst, as a .bpgen and in fixed width, by any name of the set', async (context) => {
    needs(context, 'plink2');
    const space = workspace();
    plink2(space, `--vcf ${FOUR_POPS} --make-pgen vzs --out four`);
    const four = await genotypesIn(FOUR_POPS);
    expect(four.rows.join()).toMatch(/ [012]*2[012]*,/);
    expect(await genotypesIn(space.path('four.pvar.zst'))).toEqual(four);

    await runIn(space, 'convert', CEU, { to: 'bed', out: 'ceu' });
    const ceu = await genotypesIn(space.path('ceu.bed'));
    for (const [make, name] of [
      ['--make-pgen', 'a'],
      ['--make-bpgen', 'b.pgen'],
      ['--make-pgen format=2', 'c.psam'],
    ]) {
      plink2(space, `--bfile ceu ${make} --output-chr chr26 --out ${name[0]}`);
      expect(await genotypesIn(space.path(name))).toEqual(ceu);
      expect((await readAll(space.path(name))).origin.statesReference).toBe(false);
    }
  });

  test('beyond the first block of 65,536 records', async (context) => {
    needs(context, 'plink2');
    const space = workspace();
    const kinds = variedRows(5, 41);
    const rows = Array.from({ length: 66_000 }, (_, row) => ['1', row + 1, '.', ...kinds[row % 41].slice(3)]);
    const vcf = space.path(space.write('x.vcf', sitesVcf(5, rows)));
    plink2(space, '--vcf x.vcf --make-pgen --out x');
    const values = { region: '1:65000-66000' };
    expect(await genotypesIn(space.path('x.pgen'), values)).toEqual(await genotypesIn(vcf, values));
  });

  test('where it has dosages too, of which the summary tells', async (context) => {
    needs(context, 'plink2');
    const space = workspace();
    const rows = [
      ['1', 5, 'a', 'A', 'G', '.', '.', '.', 'GT:DS', '0|1:0.95', '1|0:1', '1/1:1.97', './.:0.5'],
      ['1', 6, 'b', 'C', '.', '.', '.', '.', 'GT', '0/0', '0/0', './.', '0/0'],
    ];
    space.write('x.vcf', sitesVcf(4, rows));
    plink2(space, '--vcf x.vcf dosage=DS --make-pgen --out x');
    const data = await readAll(space.path('x.pgen'));
    expect([rowsOf(data), data.phase[0], data.tally]).toEqual([
      ['a 1 5 A/G 1123', 'b 1 6 C/ 0030'],
      [1, 2, 0, 0],
      { dosages: 1 },
    ]);
  });
});

describe('a set made up from the specification', () => {
  /** Two records of three samples: plain calls 0, 1, 2; then all missing but the second, which is a list of one. */
  const RECORDS = [0b100100, 1, 1, 0b01];
  const header = (mode, start) => [
    0x6c,
    0x1b,
    mode,
    2,
    0,
    0,
    0,
    3,
    0,
    0,
    0,
    0x40,
    start,
    0,
    0,
    0,
    0,
    0,
    0,
    0,
    0x70,
    1,
    3,
  ];
  const SET = {
    'x.pgen': Buffer.from([...header(0x10, 23), ...RECORDS]),
    'x.pvar': '##source=hand\n#CHROM POS ID REF ALT FILTER CM\n1 10 a A G PASS 0.5\n1 20 b C T low 0.75\n',
    'x.psam': '#IID\tSEX\tPopulation\tsite\ns\t1\tnorth\tx\nt\tF\tnorth\ty\nu\tNA\tsouth\tz\n',
  };
  const ROWS = ['a 1 10 A/G 012', 'b 1 20 C/T 313'];

  test('gives its calls, populations, sexes, filters and genetic positions', async () => {
    const data = await readFiles(SET);
    expect([rowsOf(data), data.populations.names]).toEqual([ROWS, ['north', 'south']]);
    expect(data.snps.map(({ filter, centimorgans }) => `${filter} ${centimorgans}`)).toEqual(['PASS 0.5', 'low 0.75']);
    const space = workspace();
    for (const [name, content] of Object.entries(SET)) space.write(name, content);
    await runIn(space, 'convert', 'x.pgen', { to: 'bed' });
    expect(space.read('out.fam').match(/\S+(?=\s-9)/g)).toEqual(['1', '2', '0']);
  });

  test('may have headers in any case, and names with spaces between tabs', async () => {
    const psam = '#iid\tsampling site\tpop\ns\tx\tNorth Sea\nt\ty\t"North Cape"\nu\tz z\tNorth Sea\n';
    const data = await readFiles({
      ...SET,
      'x.psam': psam,
      'x.pvar': SET['x.pvar'].replace(/#CHROM.*/, (line) => line.toLowerCase()),
    });
    expect([rowsOf(data), data.populations.names]).toEqual([ROWS, ['North Sea', 'North Cape']]);
  });

  test('may have its index apart, or extensions after the header', async () => {
    const apart = { 'x.pgen': Buffer.from([0x6c, 0x1b, 0x20, ...RECORDS]), 'x.pgen.pgi': Buffer.from(header(0x30, 3)) };
    expect(rowsOf(await readFiles({ ...SET, ...apart }))).toEqual(ROWS);
    const extended = Buffer.from([...header(0x11, 27), 2, 0, 1, 65, ...RECORDS]);
    expect(rowsOf(await readFiles({ ...SET, 'x.pgen': extended }))).toEqual(ROWS);
  });

  test.each([
    ['is cut off', { 'x.pgen': SET['x.pgen'].subarray(0, -1) }, 'damaged or cut off'],
    ['names a sample beyond the last', { 'x.pgen': Buffer.from([...header(0x10, 23), 0b100100, 1, 3, 1]) }, 'damaged'],
    ['has an unknown mode', { 'x.pgen': Buffer.from(header(0x77, 23)) }, '--make-pgen'],
    ['lacks a variant', { 'x.pvar': '1 a 0 10 G A\n' }, 'lists 1 variant, but its .pgen has 2'],
    ['lacks a sample', { 'x.psam': '#IID\ns\nt\n' }, 'lists 2 samples, but its .pgen has 3'],
    ['lacks a column', { 'x.pvar': '#CHROM POS ID REF\n' }, 'no column ALT'],
    ['asks for 2 GB to unpack', { 'x.pvar': Buffer.from('28b52ffd00a8010000', 'hex') }, 'limit of 128 MB'],
  ])('is refused if it %s', async (_, changed, problem) => {
    expect((await refusal(readFiles({ ...SET, ...changed }))).problem).toContain(problem);
  });

  test('names the line of a fault in the .pvar, and a file that is missing', async () => {
    const failure = await refusal(readFiles({ ...SET, 'x.pvar': SET['x.pvar'].replace('20', 'twenty') }));
    expect(failure).toMatchObject({ line: 4, file: expect.stringMatching(/x\.pvar$/) });
    expect((await refusal(readFiles({ 'x.pgen': SET['x.pgen'] }))).problem).toMatch(/x\.pvar is missing/);
  });
});
