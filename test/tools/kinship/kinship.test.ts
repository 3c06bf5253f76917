import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { paletteOf } from '../../../src/figures/palette.ts';
import { withSession } from '../../../src/framework/session.ts';
import { allPairs, diagnose } from '../../../src/steps/diagnosis/diagnose.ts';
import { openDataset } from '../../../src/steps/input/open-dataset.ts';
import { closestOfEach } from '../../../src/steps/relatives/relatives.ts';
import { checksOf, drifted, labelled } from '../../support/drifted.ts';
import { randomCalls } from '../../support/genotypes.ts';
import { expectDigits, runIn } from '../../support/run.ts';
import {
  columnOf,
  FOUR_POPS,
  onOneAndThreeThreads,
  SIX_POPS,
  SIX_POPS_TRUTH,
  simulated,
} from '../../support/structure.ts';
import { CEU, parseTable, ROOT, reference, workspace, YRI } from '../../support/workspace.ts';

const linesOf = (text) => text.split('\n').filter(Boolean);
const droppedByPlink = (name) =>
  linesOf(reference(`structure/${name}.king.cutoff.out.id`))
    .slice(1)
    .map((line) => line.split('\t')[0]);
const degreesOf = (rows) => rows.map(({ sample1, sample2, degree }) => `${sample1} ${sample2} ${degree}`).sort();
const unlabelled = (calls, snpAt) => labelled({ calls, labels: calls[0].map(() => 'P') }, snpAt);

describe('against PLINK 2', () => {
  it('gives every pair of the HapMap sample, and drops the same 67 samples', async () => {
    const space = workspace();
    const report = await runIn(space, 'kinship', [CEU, YRI], { minKinship: -1 });
    const ours = new Map(space.table('out.kinship.tsv').map((row) => [`${row.sample2} ${row.sample1}`, row]));
    const theirs = parseTable(
      gunzipSync(space.bytes(join(ROOT, 'test/reference/structure/hapmap.kin0.gz'))).toString(),
    );
    const matched = theirs.map((row) => ours.get(`${row['#IID1']} ${row.IID2}`));
    expect([ours.size, theirs.length]).toEqual([16_110, 16_110]);
    expect(columnOf(matched, 'snps')).toEqual(columnOf(theirs, 'NSNP'));
    expect(matched.map(({ ibs0, snps }) => Math.round(ibs0 * snps))).toEqual(columnOf(theirs, 'IBS0'));
    expectDigits(columnOf(matched, 'kinship'), columnOf(theirs, 'KINSHIP'), 6);
    expect(ours.get('NA06991 NA06985')).toMatchObject({ snps: '589', ibs0: '0', kinship: '0.140625', pop1: 'CEU' });
    expect(linesOf(space.read('out.related.txt'))).toEqual(droppedByPlink('hapmap'));
    expect(report.facts.dropped).toHaveLength(67);
    expect(checksOf(report)).toEqual(['warning short-genome', 'note few-shared-snps']);
  });

  it('finds the 16 false pairs of a short genome, and says why', async () => {
    const space = workspace();
    const report = await runIn(space, 'kinship', FOUR_POPS, { minKinship: 0.177 });
    expect(space.table('out.kinship.tsv')).toHaveLength(16);
    expect(linesOf(space.read('out.related.txt'))).toEqual(droppedByPlink('four-pops'));
    expect(report.warnings[0]).toMatch(/^The SNPs span only 3\.99 Mb/);
  });

  it('names every true relative of the six populations, and no others', async () => {
    const space = workspace();
    const report = await runIn(space, 'kinship', SIX_POPS);
    const theirs = columnOf(parseTable(reference('structure/six-pops.kin0')), 'KINSHIP').sort((a, b) => b - a);
    expectDigits(columnOf(space.table('out.kinship.tsv'), 'kinship'), theirs, 6);
    expect(degreesOf(space.table('out.kinship.tsv'))).toEqual(degreesOf(space.table(SIX_POPS_TRUTH.kinship)));
    expect(report.facts.dropped).toEqual(droppedByPlink('six-pops'));
    expect(space.table('out.closest.tsv')[21]).toMatchObject({ closest: 'sim001', degree: 'duplicate', distance: '0' });
    expect(report.checks).toEqual([]);

    const [{ tool, inputs, values }] = report.next;
    const after = await runIn(space, tool, inputs, { ...values, prune: true });
    expect([after.facts.samples, after.warnings]).toEqual([117, []]);
  });
});

it.each([
  [2, 1, 0],
  [129, 2100, 0.3],
  [510, 100, 0.02],
  [1510, 100, 0.1],
])('counts %i samples at %i SNPs as a plain loop does', async (samples, snps, missing) => {
  const calls = randomCalls({ samples, snps, missing }).map((row) => [1, ...row.slice(1)]);
  const { space, run } = unlabelled(calls);
  await run('kinship', { minKinship: samples > 500 ? 0.1 : -1, cutoff: 0.5 });
  const rows = linesOf(space.read('out.kinship.tsv')).slice(1);
  const some = rows.filter((_, at) => at % Math.ceil(rows.length / 400) === 0).map((row) => row.split('\t'));
  expect(some.length).toBeGreaterThan(samples > 2 ? 200 : 0);
  for (const [first, second, , , called, ibs0, kinship] of some) {
    const both = calls
      .map((row) => [row[first.slice(1) - 1], row[second.slice(1) - 1]])
      .filter((pair) => !pair.includes(3));
    const squares = both.map(([a, b]) => (a - b) ** 2);
    const fewer = Math.min(...[0, 1].map((side) => both.filter((pair) => pair[side] === 1).length));
    expect([Number(called), Math.round(ibs0 * called)]).toEqual([
      both.length,
      squares.filter((each) => each === 4).length,
    ]);
    if (fewer === 0) expect(kinship).toBe('NA');
    else expectDigits([Number(kinship)], [0.5 - squares.reduce((sum, each) => sum + each) / (4 * fewer)], 6);
  }
});

it('finds families among heavy missingness, with the same bytes on any threads', async () => {
  const space = workspace();
  const run = await simulated(space, {
    samples: 140,
    snps: 12_000,
    families: 4,
    duplicates: 2,
    missing: 0.3,
    to: 'bed',
  });
  const [one, three] = await onOneAndThreeThreads(space, (values) => run('kinship', values));
  expect(three).toEqual(one);
  const close = (rows) => degreesOf(rows).filter((pair) => !/second|third/.test(pair));
  expect(close(space.table('on1/out.kinship.tsv'))).toEqual(close(space.table('sim.true.kinship.tsv')));
});

it.each([{ selfing: 1 }, { selfing: 0.97 }, { ploidy: 1 }])(
  'finds duplicates among %j by allele sharing',
  async (kind) => {
    const space = workspace();
    const run = await simulated(space, { samples: 40, snps: 1500, duplicates: 2, missing: 0.05, ...kind });
    const report = await run('kinship');
    expect(degreesOf(space.table('out.kinship.tsv'))).toEqual(degreesOf(space.table('sim.true.kinship.tsv')));
    expect(report.facts.dropped).toEqual(['sim10', 'sim20']);
    expect(checksOf(report)).toContain('warning inbred');
    expect(report.views.map(({ title }) => title).join()).toMatch(/by allele sharing,Allele sharing/);

    const closest = await withSession({ threads: 1 }, {}, async (session) => {
      const context = { ...session, inputs: [space.path('sim.vcf.gz')], reads() {} };
      const { relatives } = await diagnose(context, await openDataset(context, {}), { pairs: allPairs(40) });
      return closestOfEach(relatives);
    });
    expect(closest[9]).toMatchObject({ other: 0, distance: 0, degree: 'duplicate' });
    expect(closest[1].other).toBeLessThan(10);
    expect(closest[1].degree).not.toBe('duplicate');
  },
);

it('leaves out X, and the haploid calls of a sample that also has diploid ones', async () => {
  const { calls } = drifted([{ size: 6 }], { snps: 1500 });
  const onX = drifted([{ size: 6, inbreeding: 1 }], { snps: 500, seed: 2 }).calls;
  const tableOf = async (rows, lastChromosome) => {
    const { space, run } = unlabelled(rows, (row) => ({
      chrom: row < 1500 ? '1' : lastChromosome,
      pos: (row + 1) * 1e5,
    }));
    const report = await run('kinship', { minKinship: -1 });
    return { table: space.read('out.kinship.tsv'), report };
  };
  const { table } = await tableOf(calls);
  const named = await tableOf([...calls, ...onX], 'X');
  expect([named.table, named.report.warnings]).toEqual([table, []]);
  expect(named.report.summary).toContainEqual({ label: 'Left out', text: '500 SNPs on X, Y, XY, MT, Z or W' });
  expect((await tableOf([...calls, ...onX.map((row) => row.map((call) => String(call / 2)))], '23')).table).toBe(table);
});

it('gives NA for a sample without calls, and refuses what has no pair or no autosome', async () => {
  const { space, run } = unlabelled(randomCalls({ snps: 50, samples: 3 }).map((row) => [...row, 3]));
  expect((await run('kinship', { minKinship: -1 })).facts.undefined_pairs).toBe(3);
  expect(space.table('out.kinship.tsv').at(-1)).toMatchObject({
    sample2: 's4',
    snps: '0',
    kinship: 'NA',
    degree: 'NA',
  });
  expect(space.table('out.closest.tsv').at(-1)).toMatchObject({ sample: 's4', closest: 'NA' });
  await expect(unlabelled([[1], [0]]).run('kinship')).rejects.toThrow('two or more samples');
  await expect(unlabelled([[1, 1]], () => ({ chrom: 'X' })).run('kinship')).rejects.toThrow('needs SNPs on autosomes');
});

it('drops one of a parent and its child, unless --cutoff lies above their kinship', async () => {
  const { calls } = drifted([{ size: 20 }]);
  const gamete = (call, snp) => (call === 1 ? snp % 2 : call / 2);
  const { run } = unlabelled(
    calls.map((row, snp) => [...row.slice(1), gamete(row[0], snp) + gamete(row[1], snp >> 1)]),
  );
  expect((await run('kinship')).facts.dropped).toHaveLength(1);
  expect((await run('kinship', { cutoff: 0.354 })).facts.dropped).toEqual([]);
});

it('draws no degree like one of a dozen populations, which may share its figure', async () => {
  const { views } = await labelled(drifted([{ size: 8, drift: 0.1 }], { snps: 200 })).run('kinship', {});
  const taken = paletteOf([...'abcdefghijkl'].map((name) => ({ name }))).map(({ colour }) => colour);
  const degrees = views.find(({ kind }) => kind === 'scatter').palette;
  expect(degrees.length).toBeGreaterThan(3);
  expect(degrees.filter(({ colour }) => taken.includes(colour))).toEqual([]);
});
