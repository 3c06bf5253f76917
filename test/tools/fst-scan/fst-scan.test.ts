import { expect, test } from 'vitest';
import { drifted, labelled } from '../../support/drifted.ts';
import { populationFileOf, randomCalls, vcfOf } from '../../support/genotypes.ts';
import { callsOfPopulation, referenceDistances } from '../../support/population-formulas.ts';
import { expectDigits, runIn } from '../../support/run.ts';
import { column, peerTable, simulatedSample } from '../../support/samples.ts';
import { CEU, parseTable, reference, workspace, YRI } from '../../support/workspace.ts';

test.each([
  ['tiled', {}],
  ['sliding', { windowKb: 50, stepKb: 15 }],
])('%s windows agree with VCFtools', async (name, values) => {
  const space = workspace();
  const { facts } = await runIn(space, 'fst-scan', [CEU, YRI], values);
  const ours = space.table('out.fst-scan.tsv');
  const theirs = parseTable(reference(`statistics/${name}.windowed.weir.fst`));
  expect(ours.map(({ from, to, snps }) => [from, to, snps])).toEqual(
    theirs.map((row) => [row.BIN_START, row.BIN_END, row.N_VARIANTS]),
  );
  expectDigits(
    ours.map(({ fst }) => fst),
    theirs.map((row) => row.WEIGHTED_FST),
    6,
  );
  expect(facts.highest[0].from).toBe(Number(theirs.toSorted((a, b) => b.WEIGHTED_FST - a.WEIGHTED_FST)[0].BIN_START));
  expect(space.read('out.fst-scan.CEU-YRI.svg')).toContain('<svg');
});

test.each([
  ['sorted', (row) => row],
  ['unsorted', (row) => (row * 7) % 3000],
])(
  'windows that straddle chunks and chromosomes follow the formula, for every pair, in a %s file',
  async (_, placeOf) => {
    const space = workspace();
    const calls = randomCalls({ snps: 3000, samples: 60, seed: 2 });
    const snps = calls.map((_, row) => ({
      chrom: placeOf(row) < 1700 ? '1' : '2',
      pos: ((placeOf(row) % 1700) + 1) * 1000,
    }));
    space.write('pops.txt', populationFileOf(60, 3));
    await runIn(
      space,
      'fst-scan',
      space.write(
        'in.vcf',
        vcfOf(calls, (row) => snps[row]),
      ),
      { pops: 'pops.txt', windowKb: 300, stepKb: 200 },
    );
    const rows = space.table('out.fst-scan.tsv');
    const windows = [
      ...[0, 1, 2, 3, 4, 5, 6, 7, 8].map((k) => `1 ${k * 200_000 + 1}`),
      ...[0, 1, 2, 3, 4, 5, 6].map((k) => `2 ${k * 200_000 + 1}`),
    ];
    expect(rows.map(({ pop1, pop2, chrom, from }) => `${pop1}${pop2} ${chrom} ${from}`)).toEqual(
      ['P1P2', 'P1P3', 'P2P3'].flatMap((pair) => windows.map((window) => `${pair} ${window}`)),
    );
    const expected = rows.map(({ pop1, pop2, chrom, from, to }) => {
      const inside = calls.filter(
        (_, row) => snps[row].chrom === chrom && snps[row].pos >= from && snps[row].pos <= to,
      );
      return referenceDistances(...[pop1, pop2].map((name) => callsOfPopulation(inside, name[1] - 1, 3)))['fst-wc'];
    });
    expect(expected.some((fst) => fst < 0)).toBe(true);
    expectDigits(
      rows.map(({ fst }) => fst),
      expected,
      6,
    );
  },
);

test.each([
  ['no positions', [[0, 1, 2, 1]], { pos: 0 }, /no positions/],
  ['no variation', [[0, 0, 0, 0]], {}, /undefined everywhere/],
])('%s gets a message, not an empty table', async (_, calls, snp, message) => {
  const space = workspace();
  space.write('pops.txt', populationFileOf(4, 2));
  await expect(
    runIn(
      space,
      'fst-scan',
      space.write(
        'in.vcf',
        vcfOf(calls, () => snp),
      ),
      { pops: 'pops.txt' },
    ),
  ).rejects.toThrow(message);
  expect(space.list()).toEqual(['in.vcf', 'pops.txt']);
});

test('PBS agrees with scikit-allel, for each of the three', async () => {
  const { space, run } = simulatedSample('four-pops');
  const { facts } = await run('fst-scan', { windowKb: 500, pbs: ['pop1', 'pop2', 'pop4'] });
  const peer = peerTable('allel.tsv');
  expectDigits(
    column(space.table('out.pbs.tsv'), 'pbs'),
    ['pbs1', 'pbs2', 'pbs3'].flatMap((name) => column(peer, name)),
    6,
  );
  expect(facts.highest_pbs[0].pbs).toBeCloseTo(Math.max(...column(peer, 'pbs1')), 7);
});

test('PBS clips FST, and needs three populations that exist', async () => {
  const { space, run } = labelled(
    {
      calls: [
        [2, 2, 0, 0, 0, 0],
        [0, 0, 0, 0, 0, 0],
        [1, 1, 0, 1, 0, 1],
      ],
      labels: [...'AABBCC'],
    },
    (row) => ({ pos: row + 1 }),
  );
  await run('fst-scan', { pbs: ['A', 'B', 'C'] });
  // FST is (1 - 1/12) / (1 + 1/2) between A and either other, and negative between those.
  expect(Number(space.table('out.pbs.tsv')[0].pbs)).toBeCloseTo(-Math.log(1 - 11 / 18), 5);
  await expect(run('fst-scan', { pbs: ['A', 'B', 'X'] })).rejects.toThrow(/--pbs: there is no population "X"/);
  await expect(run('fst-scan', { pbs: ['A', 'B'] })).rejects.toThrow(/is not 3 populations/);
});

test('only windows of ten SNPs are ranked, and a scan with few such points to outliers', async () => {
  const data = drifted(Array(2).fill({ size: 8, drift: 0.1 }), { snps: 100 });
  const { run } = labelled(data, (row) => ({ pos: row < 60 ? 1 + row * 10_000 : row * 1e6 }));
  const mixed = await run('fst-scan');
  expect([mixed.facts.highest.map(({ snps }) => snps), mixed.warnings]).toEqual([Array(6).fill(10), []]);
  const sparse = await run('fst-scan', { windowKb: 20 });
  expect(sparse.checks).toMatchObject([{ code: 'sparse-snps', text: expect.stringContaining('peas outliers') }]);
});
