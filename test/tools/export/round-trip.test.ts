import { expect, test } from 'vitest';
import { labelled } from '../../support/drifted.ts';
import { randomCalls, withHaploids } from '../../support/genotypes.ts';
import { linkedCalls } from '../../support/linkage.ts';
import { runIn } from '../../support/run.ts';

const PAIRS = ['AG', 'CT', 'TA', 'GC'];
const snpAt = (row) => ({ chrom: String(1 + (row >> 4)), allele1: PAIRS[row % 4][0], allele2: PAIRS[row % 4][1] });
const LABELS = Array.from({ length: 67 }, (_, sample) => (sample < 30 ? 'North' : 'South'));
const DIPLOID = randomCalls({ snps: 40, samples: 67, missing: 0.1 });

/** Each call as its bases, since a format without a reference allele may turn the two round. */
function contentOf(vcf) {
  const [header, ...rows] = vcf
    .trim()
    .split('\n')
    .filter((line) => !line.startsWith('##'))
    .map((line) => line.split('\t'));
  const bases = ([, , , ref, alt, , , , , ...cells]) =>
    cells.map((cell) =>
      cell[0] === '.'
        ? '.'
        : cell
            .split(/[/|]/)
            .map((allele) => [ref, alt][allele])
            .sort()
            .join(''),
    );
  return {
    samples: header.slice(9),
    calls: rows.map(bases),
    ids: rows.map(([, , id]) => id),
    places: rows.map(([chrom, pos]) => `${chrom}:${pos}`),
  };
}

async function roundTrip(calls, values, file, kept, reading = {}) {
  const { space, run } = labelled({ calls, labels: LABELS }, snpAt);
  await run('export', { ...values, out: 'set' });
  await runIn(space, 'convert', file, { to: 'vcf', out: 'back', keepOrder: true, ...reading });
  const [before, after] = ['in.vcf', 'back.vcf'].map((name) => contentOf(space.read(name)));
  for (const part of ['samples', 'calls', ...kept]) expect(after[part], part).toEqual(before[part]);
  return space;
}

test.each([
  [{ to: 'structure' }, 'set.str', ['ids'], ['1', '2']],
  [{ to: 'structure', dialect: 'one-row' }, 'set.str', ['ids'], ['1', '2']],
  [{ to: 'structure', mapDistances: true }, 'set.str', ['ids'], ['1', '2']],
  [{ to: 'genepop' }, 'set.genepop.txt', ['ids'], ['s30', 's67']],
  [{ to: 'genepop' }, 'set.gen', ['ids'], ['s30', 's67']],
  [{ to: 'eigenstrat' }, 'set.geno', ['ids', 'places'], ['North', 'South']],
])('the export %j comes back the same from %s, with its populations', async (values, file, kept, [first, second]) => {
  const space = await roundTrip(DIPLOID, values, file, kept);
  expect(space.table('back.pops.tsv').map(({ pop }) => pop)).toEqual(
    LABELS.map((pop) => (pop === 'North' ? first : second)),
  );
});

test.each([
  ['plink', 'set.ped'],
  ['admixture', 'set.bed'],
])('the export for %s comes back the same', async (to, file) => {
  await roundTrip(DIPLOID, { to }, file, ['ids', 'places']);
});

test.each([
  [{ to: 'structure' }, 'set.str'],
  [{ to: 'genepop' }, 'set.genepop.txt'],
])('haploid calls come back as haploid from the export %j', async (values, file) => {
  await roundTrip(
    withHaploids(DIPLOID, () => true),
    values,
    file,
    ['ids'],
  );
});

test.each(['two-row', 'one-row'])('and beside diploid calls from STRUCTURE in the form %s', async (dialect) => {
  const asOnX = withHaploids(DIPLOID, (sample, row) => row > 31 && sample % 2 === 0);
  await roundTrip(asOnX, { to: 'structure', dialect }, 'set.str', ['ids']);
});

test('phase comes back from STRUCTURE', async () => {
  const calls = linkedCalls({ snps: 40, samples: 67, missing: 0 });
  const space = await roundTrip(calls, { to: 'structure' }, 'set.str', ['ids']);
  const haplotypes = (name) =>
    space
      .read(name)
      .trim()
      .split('\n')
      .filter((line) => line[0] !== '#')
      .map((line) => {
        const [, , , ref, alt, , , , , ...cells] = line.split('\t');
        return cells.join().replaceAll('0', ref).replaceAll('1', alt);
      });
  expect(haplotypes('back.vcf')).toEqual(haplotypes('in.vcf'));
});

test("fastStructure's form, which does not say what its numbers are, comes back with the same distances", async () => {
  const { space, run } = labelled({ calls: DIPLOID, labels: LABELS }, snpAt);
  await run('export', { to: 'structure', dialect: 'faststructure', out: 'set' });
  await run('ind-dist', { out: 'before', noTree: true });
  await runIn(space, 'ind-dist', 'set.str', { out: 'after', noTree: true, extraColumns: 5 });
  expect(space.read('after.asd.tsv')).toBe(space.read('before.asd.tsv'));
});
