import { range } from 'd3-array';
import { expect, test } from 'vitest';
import { checkOf, dirty, warningsOf, written } from '../../trust/files.ts';
import { copiesAt, descend, duplicate, simulate } from '../../trust/world.ts';

const QUICK_STUDY = { bootstrap: 0, permutations: 0, components: 0, axes: 0, matrix: ['tsv'], report: ['none'] };

test('swapped labels draw one finding, with its remedy, from every tool that they harm', async () => {
  const { run } = written(dirty('Swapped labels'));
  const relabel = [
    ...['s4', 's5'].map((sample) => ({ sample, population: 'P1' })),
    ...['s20', 's21'].map((sample) => ({ sample, population: 'P2' })),
  ];
  const texts = new Set();
  for (const [tool, values] of [['stats'], ['f-stats'], ['study', QUICK_STUDY]]) {
    const { level, remedy, text } = checkOf(await run(tool, values), 'mislabelled');
    expect([level, remedy]).toEqual(['warning', { relabel }]);
    texts.add(text);
  }
  expect([...texts].map((text) => text.split('. ')[0])).toEqual(
    range(3).map(() => expect.stringContaining('s4 (P2, among P1), s5 (P2, among P1), s20 (P1, among P2)')),
  );
  expect(checkOf(await run('pca'), 'mislabelled')).toBeUndefined();
  const { checks, passes } = await run('stats', {}, { diagnosed: true });
  expect([checks, passes]).toEqual([[], []]);
});

test('samples labelled Unassigned are neither mislabelled nor an inbred population', async () => {
  const world = simulate({ populations: range(3).map(() => ({ size: 20, drift: 0.3 })) });
  for (const at of [1, 2, 3, 4, 5, 21, 22, 23, 24, 41, 42]) world.samples[at].label = 'Unassigned';
  const report = await written(world).run('stats');
  expect(report.facts.diversity.find(({ pop }) => pop === 'Unassigned').fis).toBeGreaterThan(0.1);
  expect(warningsOf(report)).toEqual([]);
  expect(report.passes.map(({ code }) => code)).toEqual([
    'paralogs',
    'inbred',
    'mixed-sample',
    'mislabelled',
    'relatives',
  ]);
});

test('of two duplicates, the one under the right label stays even where it has fewer calls', async () => {
  const world = simulate();
  duplicate(world, 3, 20);
  duplicate(world, 40, 21);
  const worse = [world.samples[20], world.samples[21]];
  world.call = (sample, snp, cell) => (worse.includes(sample) && snp % 10 === 0 ? './.' : cell);
  const { run } = written(world);
  const report = await run('stats');
  expect(warningsOf(report)).toEqual(['relatives']);
  expect(checkOf(report, 'relatives').remedy.leaveOut).toEqual([
    { sample: 's4', reason: 'duplicate of s21' },
    { sample: 's41', reason: 'duplicate of s22' },
  ]);
  expect((await run('kinship')).facts.dropped).toEqual(['s4', 's41']);
});

test('a pair that differs at an eighth of its calls is no duplicate, whatever its kinship', async () => {
  const world = simulate({ populations: [{ size: 20 }] });
  duplicate(world, 2, 1);
  const other = (sample, snp) => (copiesAt(sample, snp) === 1 ? '0|0' : '0|1');
  world.call = (sample, snp, cell) =>
    sample.name === 's3' && world.random() < (copiesAt(sample, snp) === 1 ? 0.22 : 0.08) ? other(sample, snp) : cell;
  const { space, run } = written(world);
  await run('kinship');
  const [{ kinship, degree }] = space.table('out.kinship.tsv');
  expect([kinship > 0.354, degree]).toEqual([true, 'parent-child']);
});

test('mixed DNA is named and may be left out; hybrids are named, and kinship drops neither', async () => {
  const mixed = written(dirty('Mixed DNA'));
  expect(checkOf(await mixed.run('stats'), 'mixed-sample').remedy.leaveOut).toMatchObject([{ sample: 's6' }]);
  const hybrids = written(dirty('F1 hybrids'));
  for (const pops of ['pops.tsv', undefined]) {
    const report = await hybrids.run('kinship', { pops });
    const { text, remedy } = checkOf(report, 'mixed-sample');
    expect(text).toMatch(pops ? /^The samples of P3 are far more/ : /^10 samples are far more/);
    expect([remedy, report.facts.degrees.siblings]).toEqual([undefined, 0]);
    expect(report.facts.dropped.filter((name) => name.slice(1) > 40)).toEqual([]);
  }
});

test('kinship finds a parent and child among paralogs, and no other pair', async () => {
  const world = simulate({ populations: [{ size: 20 }] });
  descend(world, 2, [1]);
  world.call = (_, snp, cell) => (snp % 7 === 0 ? '0|1' : cell);
  const report = await written(world).run('kinship');
  expect(report.facts.degrees).toMatchObject({ duplicate: 0, 'parent-child': 1, siblings: 0, second: 0 });
  expect(checkOf(report, 'paralogs').remedy).toEqual({ set: { paralogs: true } });
});

test('at low depth a study names the depth and not inbreeding, and does not say that there are no relatives', async () => {
  const { run } = written(dirty('Unequal depth'));
  const report = await run('study', QUICK_STUDY);
  expect(warningsOf(report)).toEqual(['low-depth']);
  expect(checkOf(report, 'low-depth')).toMatchObject({
    // 2(e^-1.5 - e^-3) / (1 - e^-3) is 36% for a Poisson mean of 3, which is 3.16 among the calls that have a read.
    text: expect.stringMatching(/^32 samples have a mean of under 7 reads a call, at which about 3\d% /),
  });
  // At a mean of 3, a limit of 7 reads would take 97% of their calls.
  expect(checkOf(report, 'low-depth').remedy).toBeUndefined();
  expect(report.facts.relatives.first_degree).toBeNull();
  expect(report.methods.map(({ text }) => text).join(' ')).toContain('did not allow a search for other relatives');
});

test('one pair of relatives among sixty is a note for frequencies, and a warning for a PCA', async () => {
  const world = simulate({ populations: [{ size: 60 }] });
  descend(world, 2, [1]);
  const { run } = written(world);
  expect([checkOf(await run('stats'), 'relatives').level, checkOf(await run('pca'), 'relatives').level]).toEqual([
    'note',
    'warning',
  ]);
});
