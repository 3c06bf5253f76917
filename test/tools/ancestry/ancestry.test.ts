import { expect, it } from 'vitest';
import { checksOf, drifted, labelled } from '../../support/drifted.ts';
import { runIn } from '../../support/run.ts';
import { columnOf, FOUR_POPS, onOneAndThreeThreads, simulated } from '../../support/structure.ts';
import { workspace } from '../../support/workspace.ts';

const sum = (values) => values.reduce((total, value) => total + value, 0);
const matrixOf = (space, name) =>
  space
    .read(name)
    .trim()
    .split('\n')
    .map((line) => line.split(' ').map(Number));
const ONCE = { starts: 1, cv: 0, seed: 1 };

it("reaches fastmixture's likelihood on the four populations, from every start", async () => {
  const space = workspace();
  await runIn(space, 'ancestry', FOUR_POPS, { k: 4, maf: 0.05, cv: 0, seed: 1 });
  // fastmixture 1.3.0, -k 4 -s 42
  const fit = { k: '4', loglik: '-206126.7', starts: '3', agreeing: '3', cv_error: 'NA' };
  expect(space.table('out.ancestry-fit.tsv')).toEqual([fit]);
});

it.each([{ missing: 0.1 }, { ploidy: 1 }, { selfing: 0.9 }])('recovers simulated proportions with %j', async (kind) => {
  const space = workspace();
  const run = await simulated(space, { sizes: '40,25,25', admixed: 21, fst: 0.15, ...kind });
  const { warnings } = await run('ancestry', { k: 3, ...ONCE });
  const truth = space.table('sim.true.ancestry.tsv');
  // Clusters are numbered by where among the samples they lie, and so as the populations are.
  const errors = space
    .table('out.ancestry.tsv')
    .map(({ sample, cluster, share }) => share - truth.find((row) => row.sample === sample)[`pop${cluster}`]);
  expect(errors).toHaveLength(270);
  expect(Math.sqrt(sum(errors.map((error) => error ** 2)) / errors.length)).toBeLessThan(0.03);
  expect(warnings).toEqual([]);
});

it.each([1, 2, 3])('writes a P and Q for K = %i that have its likelihood and are a maximum of it', async (k) => {
  const data = drifted(
    [13, 9, 11].map((size) => ({ size, drift: 0.2 })),
    { snps: 301 },
  );
  const calls = data.calls.map((row, snp) =>
    row.map((call, sample) => {
      if ((snp + 3 * sample) % 11 === 0) return 3;
      return sample % 5 === 0 && snp > 100 ? String(call >> 1) : call;
    }),
  );
  const { space, run } = labelled({ ...data, calls });
  const { facts } = await run('ancestry', { k, ...ONCE });
  const rows = space.table('out.ancestry-snps.tsv').map(({ snp }) => calls[snp.slice(2) - 1]);
  const [P, Q] = [matrixOf(space, `out.${k}.P`), matrixOf(space, `out.${k}.Q`)];
  expect([P.length, Q.length]).toEqual([rows.length, 33]);
  expect(space.read(`out.${k}.Q`)).toMatch(new RegExp(`^([01]\\.\\d{6}[ \\n]){${33 * k}}$`));

  // One step of EM (Tang et al. 2005), which stands still only at a maximum.
  let logLikelihood = 0;
  const [ofAllele2, ofAllele1, ofSample] = [P, P, Q].map((matrix) => matrix.map((row) => row.map(() => 0)));
  rows.forEach((row, snp) => {
    row.forEach((call, sample) => {
      if (call === 3) return;
      const [g, r] = [Number(call), (typeof call === 'string' ? 1 : 2) - call];
      const h = sum(Q[sample].map((q, cluster) => q * P[snp][cluster])) / sum(Q[sample]);
      logLikelihood += g * Math.log(h) + r * Math.log(1 - h);
      Q[sample].forEach((q, cluster) => {
        const [two, one] = [(g * q * P[snp][cluster]) / h, (r * q * (1 - P[snp][cluster])) / (1 - h)];
        ofAllele2[snp][cluster] += two;
        ofAllele1[snp][cluster] += one;
        ofSample[sample][cluster] += two + one;
      });
    });
  });
  expect(facts.fits[0].loglik).toBeCloseTo(logLikelihood, 1);
  const moves = [
    ...P.flatMap((row, snp) => row.map((p, at) => p - ofAllele2[snp][at] / (ofAllele2[snp][at] + ofAllele1[snp][at]))),
    ...Q.flatMap((row, sample) => row.map((q, at) => q - ofSample[sample][at] / sum(ofSample[sample]))),
  ];
  expect(Math.max(...moves.map(Math.abs))).toBeLessThan(1e-3);
});

it('finds the lowest error at the true K, keeps colours from K to K, and gives the same bytes on any threads', async () => {
  const { space, run } = labelled(
    drifted(
      [0.5, 0.25, 0.25].map((drift) => ({ size: 15, drift })),
      { snps: 2150 },
    ),
  );
  const reports = [];
  const [one, three] = await onOneAndThreeThreads(space, async (values) => {
    reports.push(await run('ancestry', { ...values, k: '2-4', starts: 2, cv: 3, seed: 1 }));
  });
  const [report] = reports;
  expect(three).toEqual(one);
  expect([report.facts.lowest_error_k, report.warnings]).toEqual([3, []]);
  const mainClusters = (k) => matrixOf(space, `on1/out.${k}.Q`).map((row) => row.indexOf(Math.max(...row)));
  expect(mainClusters(2)[0]).toBe(mainClusters(3)[0]);
  expect(new Set([0, 15, 30].map((sample) => mainClusters(3)[sample])).size).toBe(3);

  const { bars } = report.views.find(({ id }) => id === 'ancestry-k3');
  expect(bars.map(({ group }) => group).join('')).toBe(['P1', 'P2', 'P3'].map((name) => name.repeat(15)).join(''));
  const second = bars.slice(15, 30).map(({ values }) => Math.max(...values));
  expect(second).toEqual(second.toSorted((a, b) => b - a));
  expect(report.views.filter(({ secondary }) => !secondary).map(({ id }) => id)).toEqual([
    'ancestry-fit',
    'ancestry-k3',
    'ancestry-cv',
  ]);
});

it.each([
  // With p = 1/2 a homozygote's deviance is 2 ln 2 and a heterozygote's 0. A haploid's is ln 2.
  [[0, 1, 1, 2], Math.LN2],
  [[0, 0, 1, 2, 2], 1.6 * Math.LN2],
  [['0', '1'], Math.LN2],
])('gives calls in the proportions %j the error of the formula', async (pattern, expected) => {
  const row = Array.from({ length: 500 }, (_, sample) => pattern[sample % pattern.length]);
  const { run } = labelled({ calls: new Array(12).fill(row), labels: row.map(() => 'P') });
  const { facts } = await run('ancestry', { k: 1, starts: 1, seed: 1 });
  // The frequencies are estimated without the hidden calls, which costs about one in 400.
  expect(facts.fits[0].cv_error - expected).toBeGreaterThan(0);
  expect(facts.fits[0].cv_error - expected).toBeLessThan(0.008);
});

it('says when cross-validation passes over a small but distinct population', async () => {
  const { run } = labelled(
    drifted(
      [30, 4].map((size) => ({ size, drift: 0.1 })),
      { snps: 1000 },
    ),
  );
  const report = await run('ancestry', { k: '1-2', starts: 2, cv: 3, seed: 1 });
  expect([report.facts.lowest_error_k, checksOf(report)]).toEqual([1, ['warning k-unclear', 'note small-clusters']]);
  expect(report.facts.k_tracy_widom).toBe(2);
  const pool = await labelled(drifted([{ size: 20 }], { snps: 1000 })).run('ancestry', {
    k: '1-2',
    starts: 1,
    cv: 3,
    seed: 1,
  });
  expect([pool.facts.lowest_error_k, pool.facts.k_tracy_widom, pool.warnings]).toEqual([1, 1, []]);
});

it.each([
  [3, 20, 0.02],
  [4, 8, 0.1],
  // More samples than the test sums exactly, and more axes than it first seeks.
  [13, 20, 0.05],
  [1, 300, 0],
])('counts %i populations of %i at FST %f by the Tracy-Widom test', async (count, size, drift) => {
  const { run } = labelled(drifted(new Array(count).fill({ size, drift })));
  expect((await run('ancestry', { k: 1, ...ONCE })).facts.k_tracy_widom).toBe(count);
});

it('names the region of an inversion that takes a cluster', async () => {
  const data = drifted([{ size: 40 }], { snps: 1000 });
  const calls = data.calls.map((row, snp) => (snp < 90 && snp % 2 ? data.calls[0] : row));
  const { run } = labelled({ ...data, calls }, (row) => ({ chrom: '1', pos: (1 + row) * 2e5 }));
  const { warnings } = await run('ancestry', { k: 2, ...ONCE });
  expect(warnings).toEqual([expect.stringMatching(/^PC1 has .* in 1:\d00000-18\d00000, .* A cluster that follows/)]);
});

it('warns of starts that disagree at a K that the data supports', async () => {
  const { run } = labelled(drifted(new Array(6).fill({ size: 12, drift: 0.3 }), { snps: 600 }));
  expect(checksOf(await run('ancestry', { k: 3, starts: 2, cv: 0, seed: 1 }))).toContain('warning starts-disagree');
});

it('notes starts that disagree in one pool, and warns of relatives and of a sample without calls', async () => {
  const data = drifted([{ size: 30 }], { snps: 600 });
  const calls = data.calls.map((row) => [...row, row[0], 3]);
  const { space, run } = labelled({ calls, labels: [...data.labels, 'P1', 'P1'] });
  const report = await run('ancestry', { k: 4, cv: 0, seed: 1 });
  expect(new Set(checksOf(report))).toEqual(
    new Set(['warning missing-calls', 'warning relatives', 'note starts-disagree']),
  );
  expect(space.table('out.ancestry.tsv').at(-1)).toMatchObject({ sample: 's32', share: 'NA' });
  expect(matrixOf(space, 'out.4.Q').at(-1)).toEqual([0.25, 0.25, 0.25, 0.25]);
  expect(sum(columnOf(space.table('out.ancestry.tsv').slice(0, 4), 'share'))).toBeCloseTo(1, 5);
});

it.each([
  [5, 50, {}, 'K = 6 needs more than 6 samples, and the data has 5. Give a --k of at most 4.'],
  [30, 3, { k: 3 }, 'K = 3 needs more than 3 usable SNPs'],
  [30, 50, { k: '6-2' }, '"6-2" is not a number from 1 to 30, or a range'],
  [30, 50, { k: '0' }, '"0" is not a number from 1 to 30'],
  [30, 50, { cv: 1 }, 'one fold would hide every call'],
])('refuses %i samples and %i SNPs with %j', async (size, snps, values, message) => {
  await expect(labelled(drifted([{ size }], { snps })).run('ancestry', values)).rejects.toThrow(message);
});
