import { randomLcg } from 'd3-random';
import { describe, expect, test } from 'vitest';
import { checksOf, drifted, labelled } from '../../support/drifted.ts';
import { peerTable, said, simulatedSample } from '../../support/samples.ts';

const LOOSE = { windowSnps: 25, windowHet: 2, windowMissing: 1, minSnps: 40, minKb: 600, maxGapKb: 70, kbPerSnp: 17 };

test.each([
  ['usual', { windowMissing: 5 }],
  ['loose', LOOSE],
])("with %s limits, every run is PLINK's", async (name, values) => {
  const { space, run } = simulatedSample('six-pops', { gaps: true });
  const report = await run('roh', values);
  expect(space.table('out.roh.tsv').map(({ pop, ...row }) => Object.values(row).join())).toEqual(
    peerTable(`plink.${name}.tsv`).map((row) => Object.values(row).join()),
  );
  if (name === 'usual') expect(report.warnings).toEqual([]);
});

/** The rules, one sample and one SNP at a time. */
function plainRuns(calls, positions, { windowSnps, windowHet, windowMissing, minSnps, maxGapKb }) {
  const passes = calls.slice(windowSnps - 1).map((_, first) => {
    const count = (code) => calls.slice(first, first + windowSnps).filter((call) => call === code).length;
    return count(1) <= windowHet && count(3) <= windowMissing;
  });
  const runs = [];
  calls.forEach((_, snp) => {
    const own = passes.slice(Math.max(0, snp - windowSnps + 1), snp + 1);
    if (own.filter(Boolean).length * 20 < own.length) return;
    const last = runs.at(-1);
    if (last?.[1] === snp - 1 && positions[snp] - positions[snp - 1] <= maxGapKb * 1000) last[1] = snp;
    else runs.push([snp, snp]);
  });
  return runs
    .filter(([first, last]) => last - first + 1 >= minSnps)
    .map((ends) => ends.map((snp) => positions[snp]).join('-'));
}

test('runs that cross the borders of chunks and of threads follow the rules', async () => {
  const random = randomLcg(1);
  const positions = Array.from({ length: 9000 }, (_, snp) => 1000 * (snp + 1) + 50_000 * Math.floor(snp / 2111));
  const samples = [0, 0.02, 0.05, 0.1, 0.2].map((rate) =>
    positions.map(() => (random() < rate ? 1 : [0, 2, 3][Math.floor(random() * 2.06)])),
  );
  // Long cells make many chunks of few rows.
  const padded = (call) => `${['0/0', '0/1', '1/1', './.'][call]}:${'0'.repeat(100)}`;
  const calls = positions.map((_, snp) => samples.map((own) => padded(own[snp])));
  const { space, run } = labelled({ calls, labels: samples.map(() => 'A') }, (row) => ({ pos: positions[row] }));
  space.write('in.vcf', space.read('in.vcf').replaceAll('\tGT\t', '\tGT:XX\t'));
  const rules = { windowSnps: 41, windowHet: 1, windowMissing: 3, minSnps: 30, maxGapKb: 20 };
  await run('roh', { ...rules, minKb: 1, threads: 2 });
  const expected = samples.flatMap((own, sample) =>
    plainRuns(own, positions, rules).map((each) => `s${sample + 1} ${each}`),
  );
  expect(expected.length).toBeGreaterThan(100);
  expect(space.table('out.roh.tsv').map(({ sample, from, to }) => `${sample} ${from}-${to}`)).toEqual(expected);
});

test('a long gap cuts a run at the border of two chunks too', async () => {
  // Beyond the first fifty SNPs every gap is long, wherever the borders fall.
  const calls = Array.from({ length: 1200 }, () => [`0/0:${'0'.repeat(4000)}`]);
  const { space, run } = labelled({ calls, labels: ['A'] }, (row) => ({ pos: (row + 1) * (row < 50 ? 1000 : 30_000) }));
  space.write('in.vcf', space.read('in.vcf').replaceAll('\tGT\t', '\tGT:XX\t'));
  await run('roh', { windowSnps: 2, windowHet: 0, minSnps: 2, minKb: 1, maxGapKb: 20 });
  expect(space.table('out.roh.tsv').map(({ from, to }) => `${from}-${to}`)).toEqual(['1000-50000']);
});

test('F_ROH is a share of the autosomes that can hold a run', async () => {
  const chromosomes = [
    ...Array(200).fill('1'),
    ...Array(200).fill('2'),
    ...Array(200).fill('X'),
    ...Array(60).fill('scaffold'),
  ];
  const calls = chromosomes.map((chrom, row) => [chrom === '2' ? 1 : 2 * (row % 2), 1]);
  const { space, run } = labelled({ calls, labels: ['A', 'A'] }, (row) => ({
    chrom: chromosomes[row],
    pos: 1 + (row % 200) * 10_000,
  }));
  const report = await run('roh');
  expect(space.table('out.froh.tsv').map(({ runs, kb, froh }) => [runs, kb, froh].join(' '))).toEqual([
    '1 1990.001 0.5',
    '0 0.000 0',
  ]);
  expect(said(report, 'Scanned')).toMatch(/^3,980 kb.*2 autosomes/);
});

const outbred = drifted([{ size: 20 }], { snps: 400 });
const spaced = (bases) => (row) => ({ pos: (row + 1) * bases });

test.each([
  [
    'too short',
    spaced(1000),
    {},
    /a run needs 100 SNPs over 1,000 kb, and the fullest chromosome, 1, has 400 over 399 kb/,
  ],
  ['too sparse', spaced(300_000), {}, /too sparse.* 299 kb apart.* Give --kb-per-snp 599/],
  ['without positions', spaced(0), {}, /no positions/],
  ['haploid', spaced(10_000), { ploidy: 1 }, /Every call is haploid/],
])('data that is %s gets a message, not an empty table', async (_, place, values, message) => {
  const { space, run } = labelled(outbred, place);
  await expect(run('roh', values)).rejects.toThrow(message);
  expect(space.list()).toEqual(['in.vcf', 'pops.txt']);
});

test.each([
  [[], 10_000, (row) => row],
  [['warning sparse-snps'], 60_000, (row) => row],
  [
    ['warning rare-snps'],
    10_000,
    (row, snp) => (snp % 4 === 0 ? row : row.map((_, sample) => Number(sample === snp % 20))),
  ],
  [['warning missing-calls'], 10_000, (row, snp) => (snp % 5 < 3 ? row.with(0, 3) : row)],
  [['warning inbred'], 10_000, (row) => row.map((call) => call & 2)],
])('the checks are %j', async (checks, spacing, change) => {
  const report = await labelled({ ...outbred, calls: outbred.calls.map(change) }, spaced(spacing)).run('roh');
  expect(checksOf(report).filter((check) => check.startsWith('warning'))).toEqual(checks);
});

describe('in dense data with a true F of 0.25', () => {
  /** Two chromosomes of 3 Mb, with a SNP each 500 bases. Each sample has half of one in a run. */
  function dense(spoil, size = 6) {
    const random = randomLcg(5);
    const calls = drifted([{ size }], { snps: 12_000 }).calls.map((row, snp) =>
      row.map((call, sample) =>
        spoil(Math.floor(snp / 3000) === sample % 4 && call === 1 ? 2 * (snp % 2) : call, random(), sample),
      ),
    );
    const { space, run } = labelled({ calls, labels: Array(size).fill('A') }, (row) => ({
      chrom: String(1 + Math.floor(row / 6000)),
      pos: 500 * (1 + (row % 6000)),
    }));
    return async (values) => {
      const report = await run('roh', { ...values, force: true });
      const froh = space.table('out.froh.tsv').map((row) => Number(row.froh));
      const checks = report.checks.filter(({ code }) => ['missing-calls', 'genotype-errors'].includes(code));
      return { worst: Math.max(...froh.map((each) => Math.abs(each - 0.25))), checks };
    };
  }

  test('the limit on missing calls follows each sample', async () => {
    const run = dense((call, draw, sample) => (draw < [0, 0.07, 0.09, 0.2, 0][sample % 5] ? 3 : call), 70);
    const [auto, fixed] = [await run({}), await run({ windowMissing: 5 })];
    expect(auto.worst).toBeLessThan(0.01);
    expect(auto.checks).toEqual([]);
    expect(fixed.worst).toBe(0.25);
    expect(fixed.checks).toMatchObject([{ code: 'missing-calls', remedy: { set: { windowMissing: 'auto' } } }]);
  });

  test.each([0.01, 0.02])('false heterozygotes at %f are named, and the remedy mends the result', async (rate) => {
    const run = dense((call, draw) => (draw < rate ? 1 : call));
    const { worst, checks } = await run({});
    expect(worst).toBeGreaterThan(0.1);
    expect(checks.map(({ code }) => code)).toEqual(['genotype-errors']);
    const mended = await run(checks[0].remedy.set);
    expect(mended.worst).toBeLessThan(0.01);
    expect(mended.checks).toEqual([]);
  });
});
