import { expect, test } from 'vitest';
import { readText, refusal, table } from '../../support/inputs.ts';
import { runIn } from '../../support/run.ts';
import { workspace } from '../../support/workspace.ts';

const PS = '##FORMAT=<ID=PS,Number=1,Type=Integer,Description="Set">';
const vcf = (names, rows, meta = [PS]) =>
  table(['##fileformat=VCFv4.2', ...meta, `#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT ${names}`, ...rows]);
const ROWS = [
  '1 100 r1 A G . PASS . GT:PS 0|1:100 0|1:100',
  '1 200 r2 C T . PASS . GT:PS 0|1:100 1|0:100',
  '1 9000 r3 C T . PASS . GT:PS 1|0:9000 0|1:9000',
  '1 9200 r4 A G . LowQual . GT:PS 0|1:9000 0|1:9000',
];
const codes = ({ checks }) => checks.filter(({ level }) => level === 'warning').map(({ code }) => code);

test('only a sample with several sets on one chromosome loses its phase', async () => {
  const data = await readText(
    vcf('several one homozygous partly', [
      '1 10 a A G . . . GT:PS 0|1:10 0|1:10 1|0:10 0|1:10',
      '1 20 b A G . . . GT:PS 1|0:20 1|0:10 1|1:20 0|1:.',
      '2 10 c A G . . . GT:PS 0|1:10 0|1:77 0|1:5 0/1',
    ]),
  );
  expect(data.phase).toEqual([
    [0, 1, 2, 0],
    [0, 2, 0, 0],
    [0, 1, 1, 0],
  ]);
  expect(data.summary.map(({ text }) => text).join()).toMatch(/2 samples have several phase sets.*several, partly/);
});

test('sets are compared across the chunks of a file', async () => {
  const rows = Array.from({ length: 9000 }, (_, row) => `1 ${row + 1} . A G . . . GT:PS 0|1:1 1|0:1`);
  const data = await readText(vcf('a b', [...rows, '1 9999 . A G . . . GT:PS 0|1:1 1|0:9999']));
  expect(data.blockCount).toBeGreaterThan(1);
  expect(new Set(data.phase.map(String))).toEqual(new Set(['1,0']));
});

test('no phase is read from sets that the header does not declare, and that is said', async () => {
  const data = await readText(vcf('a b', ROWS, []));
  expect([new Set(data.phase.flat()), data.tally]).toEqual([new Set([0]), { undeclaredPhaseSets: 4 }]);
});

test('ld warns and gives what it gives for unphased calls; stats has nothing to say of it', async () => {
  const space = workspace();
  space.write('sets.vcf', vcf('a b', [...ROWS.map((row) => `${row} 0/0 1/1`)]).replace('a\tb', 'a\tb\tc\td'));
  space.write('none.vcf', space.read('sets.vcf').replaceAll('|', '/'));
  expect(codes(await runIn(space, 'ld', 'sets.vcf', { pairs: true, out: 'sets' }))).toContain('phase-sets');
  expect(codes(await runIn(space, 'ld', 'none.vcf', { pairs: true, out: 'none' }))).not.toContain('phase-sets');
  const pairs = (prefix) => space.read(space.list().find((name) => name.startsWith(prefix) && /pairs/.test(name)));
  expect(pairs('sets')).toBe(pairs('none'));
  expect(codes(await runIn(space, 'stats', 'sets.vcf'))).not.toContain('phase-sets');
});

test('haplo-share refuses', async () => {
  const space = workspace();
  space.write('pops', 'a\tP\nb\tQ\n');
  const failure = await refusal(runIn(space, 'haplo-share', space.write('x.vcf', vcf('a b', ROWS)), { pops: 'pops' }));
  expect(failure.problem).toMatch(/phased only within short sets \(PS\)/);
});

test('merge writes the calls as unphased and keeps FILTER; convert keeps the sets as they are', async () => {
  const space = workspace();
  const other = ROWS.map((row, at) => `${row.split(' ', 5).join(' ')} . ${['PASS', '.', 'q10', 'q10'][at]} . GT 1|0`);
  const inputs = [space.write('x.vcf', vcf('a b', ROWS)), space.write('y.vcf', vcf('c', other, []))];
  const body = (name) => space.read(name).replace(/^#.*\n/gm, '');
  expect(codes(await runIn(space, 'merge', inputs))).toEqual(['phase-sets']);
  expect(body('out.vcf')).toBe(
    table([
      '1 100 r1 A G . PASS . GT 0/1 0/1 1|0',
      '1 200 r2 C T . PASS . GT 0/1 0/1 1|0',
      '1 9000 r3 C T . q10 . GT 0/1 0/1 1|0',
      '1 9200 r4 A G . LowQual;q10 . GT 0/1 0/1 1|0',
    ]),
  );
  expect(codes(await runIn(space, 'convert', 'x.vcf', { to: 'vcf', out: 'copy' }))).toEqual([]);
  expect(body('copy.vcf')).toBe(table(ROWS));
});
