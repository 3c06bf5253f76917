import { deviation, mean } from 'd3-array';
import { expect, test } from 'vitest';
import { checksOf, drifted, labelled } from '../../support/drifted.ts';
import { expectDigits } from '../../support/run.ts';
import { column, said, simulatedSample } from '../../support/samples.ts';
import { reference, workspace } from '../../support/workspace.ts';

const resultsOf = (name) =>
  reference(`diversity/${name}.txt`)
    .trim()
    .split('\n')
    .map((line) => line.split(/ +/).slice(1));
const fixed = (rows, name, decimals) => rows.map((row) => row[name].toFixed(decimals));

test('f3, f4 and D agree with AdmixTools to its last digit, with missing calls', async () => {
  const [f3, f4, d] = ['qp3Pop', 'qpDstat.f4', 'qpDstat.d'].map(resultsOf);
  const values = { f3: f3.flatMap(([a, b, target]) => [target, a, b]), f4: f4.flatMap((cells) => cells.slice(0, 4)) };
  const { facts } = await simulatedSample('six-pops', { gaps: true }).run('f-stats', values);
  expectDigits(
    facts.f3.flatMap((row) => [1000 * row.f3, 1000 * row.se]),
    f3.flatMap((cells) => cells.slice(3, 5)),
    6,
  );
  expect(fixed(facts.f3, 'z', 3)).toEqual(column(f3, 5));
  expect([fixed(facts.f4, 'f4', 6), fixed(facts.f4, 'se', 6), fixed(facts.f4, 'z', 3)]).toEqual(
    [4, 5, 6].map((at) => column(f4, at)),
  );
  expect([fixed(facts.f4, 'd', 4), fixed(facts.f4, 'd_se', 6), fixed(facts.f4, 'd_z', 3)]).toEqual(
    [4, 5, 6].map((at) => column(d, at)),
  );
  expect(fixed(facts.f4, 'snps', 0)).toEqual(column(d, 9));
});

test('f3 finds the simulated mixture with its sources and no other, and D says who shares with whom', async () => {
  const { run } = simulatedSample('six-pops');
  const report = await run('f-stats');
  expect([report.facts.f3.length, report.warnings]).toEqual([60, [expect.stringContaining('1 pair of duplicates')]]);
  expect(
    new Set(
      column(
        report.facts.f3.filter(({ z }) => z < -3),
        'target',
      ),
    ),
  ).toEqual(new Set(['pop6']));
  expect(said(report, 'f3')).toMatch(/^pop6 is a mixture of populations related to pop1 and to pop4/);
  // pop6 is pop1 with a part of pop4, so D is negative with pop1 first.
  const flow = await run('f-stats', { f4: ['pop1', 'pop6', 'pop4', 'pop2'] });
  expect(flow.facts.f4[0].d_z).toBeLessThan(-3);
  expect(said(flow, 'f4')).toMatch(/^pop6 shares more alleles with pop4 than pop1 does/);
});

const star = (size, options) => drifted(Array(size).fill({ size: 3, drift: 0.05 }), options);

test('without gene flow Z is standard normal, and f3 is the drift of the target however small its sample', async () => {
  const zs = [];
  const f3s = [];
  for (let seed = 1; seed <= 3; seed++) {
    const sets = Array.from({ length: 40 }, (_, at) => `P${at + 1}`);
    const { facts } = await labelled(star(40, { snps: 1000, seed })).run('f-stats', { f4: sets, f3: sets.slice(1) });
    zs.push(...column(facts.f4, 'd_z'));
    f3s.push(...column(facts.f3, 'f3'));
  }
  expect(Math.abs(deviation(zs) - 1)).toBeLessThan(0.35);
  // The drift times the mean pq of 0.197.
  expect(Math.abs(mean(f3s) - 0.05 * 0.197)).toBeLessThan(0.001);
});

test('an outgroup gives every f4, and the order of the file changes nothing', async () => {
  const { calls, labels } = star(5, { snps: 400 });
  const place = (snp) => ({ chrom: String(1 + Math.floor(snp / 200)), pos: 1 + (snp % 200) * 400_000 });
  const sorted = await labelled({ calls, labels }, place).run('f-stats', { outgroup: 'P5' });
  const reversed = await labelled({ calls: calls.toReversed(), labels }, (row) => place(399 - row)).run('f-stats', {
    outgroup: 'P5',
  });
  // 13 SNPs to a block: the 14th is 5.2 Mb past the first.
  expect([sorted.facts.blocks, sorted.facts.f4.length, sorted.facts.f3]).toEqual([32, 12, []]);
  expectDigits(column(reversed.facts.f4, 'd_z'), column(sorted.facts.f4, 'd_z'), 10);
});

test.each([
  ['4 blocks', (row) => ({ chrom: String(row % 4) }), 'warning few-blocks', 4, /Without a standard error/],
  ['19 blocks', (row) => ({ chrom: String(row % 19) }), 'warning few-blocks', 19, /does not rule it out/],
  [
    'one block and 30 crumbs',
    (row) => ({ chrom: String(Math.min(row, 30)), pos: 2e6 + row }),
    'warning few-blocks',
    31,
    /f3/,
  ],
  [
    'short scaffolds',
    (row) => ({ chrom: String(row >> 2), pos: 1 + (row % 4) * 5000 }),
    'warning few-blocks',
    50,
    /f3/,
  ],
  ['no positions', () => ({ pos: 0 }), 'warning no-positions', 200, /does not rule it out/],
])('%s draw a warning', async (_, place, check, blocks, sentence) => {
  const report = await labelled(star(3, { snps: 200 }), place).run('f-stats');
  expect([checksOf(report), report.facts.blocks, report.facts.f3[0].se === null]).toEqual([
    [check],
    blocks,
    blocks < 5,
  ]);
  expect(said(report, 'f3')).toMatch(sentence);
});

test('an inbred target gets its true f3 of 0, the same as when it is read as haploid', async () => {
  const { run } = labelled(
    drifted([
      { size: 3, inbreeding: 1 },
      { size: 30, inbreeding: 1 },
      { size: 30, inbreeding: 1 },
    ]),
  );
  const values = { f3: ['P1', 'P2', 'P3'] };
  const [doubled, haploid] = [await run('f-stats', values), await run('f-stats', { ...values, ploidy: 1 })];
  expect(checksOf(doubled)).toEqual(['note inbred']);
  expectDigits([doubled.facts.f3[0].f3], [haploid.facts.f3[0].f3], 8);
  expect(Math.abs(haploid.facts.f3[0].z)).toBeLessThan(3);
});

test.each([
  ['partly inbred', [{ size: 4, inbreeding: 0.25 }]],
  ['pseudo-haploid beside diploid', [{ size: 2, inbreeding: 1 }, { size: 2 }]],
])('a target that is %s gets its true f3 of 0', async (_, target) => {
  const { calls } = drifted([...target, { size: 10 }, { size: 10 }], { snps: 4000 });
  const { facts } = await labelled({ calls, labels: [...'TTTT', ...'A'.repeat(10), ...'B'.repeat(10)] }).run(
    'f-stats',
    { f3: 'T,A,B' },
  );
  // Taking the alleles for independent would give 0.007 and 0.014.
  expect(Math.abs(facts.f3[0].f3)).toBeLessThan(0.0025);
});

test('one pseudo-haploid has no f3 as the target, with or without a ploidy column', async () => {
  const { space, run } = labelled(drifted([{ size: 1, inbreeding: 1 }, { size: 1 }, { size: 2 }], { snps: 200 }));
  const undefinedIn = ({ facts }) => facts.f3.map(({ f3 }) => f3 === null);
  const report = await run('f-stats');
  expect([undefinedIn(report), checksOf(report)]).toEqual([[true, false, false], ['warning inbred']]);
  space.write('pops.txt', 'id\tpop\tploidy\ns1\tP1\t1\ns2\tP2\t2\ns3\tP3\t2\ns4\tP3\t2\n');
  expect(undefinedIn(await run('f-stats'))).toEqual([true, false, false]);
});

test('among thousands of tests in one pool, a Z below -3 names no mixture', async () => {
  const report = await labelled(drifted(Array(20).fill({ size: 4 }), { snps: 1000 })).run('f-stats', { blockKb: 4000 });
  expect(report.facts.f3[0].z).toBeLessThan(-3);
  // R's qt(1 - 0.01 / 3420, 249) is 4.63.
  expect([report.facts.z_limit, said(report, 'f3')]).toEqual([{ f3: 4.6 }, expect.stringMatching(/^No f3 is clearly/)]);
});

test.each([
  [2, {}, /f3 needs at least three populations. The data has two: P1, P2/],
  [3, { outgroup: 'P1' }, /f4 needs at least four/],
  [3, { f3: ['P1', 'P2', 'Px'] }, /--f3: there is no population "Px". The data has P1, P2, P3/],
  [3, { f3: ['P1', 'P2', 'P1'] }, /names a population twice/],
  [300, { memory: 400 }, /13,365,300 tests would need .* name the tests with --f3/],
])('%i populations and %j are refused', async (size, values, message) => {
  await expect(labelled(star(size, { snps: 5 })).run('f-stats', values)).rejects.toThrow(message);
});

test('each --f3 must be a whole triple, and the command repeats them one by one', async () => {
  expect(workspace().attempt('f-stats', 'x.vcf', '--f3', 'A,B', '--f3', 'C,A,B,D').stderr).toContain(
    '"A,B" is not 3 populations',
  );
  const { command } = await labelled(star(3, { snps: 5 })).run('f-stats', { f3: 'P1,P2,P3,P2,P1,P3' });
  expect(command).toContain('--f3 P1,P2,P3 --f3 P2,P1,P3');
});
