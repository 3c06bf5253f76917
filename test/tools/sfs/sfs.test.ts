import { randomLcg } from 'd3-random';
import { expect, test } from 'vitest';
import { checksOf, labelled } from '../../support/drifted.ts';
import { expectDigits } from '../../support/run.ts';
import { column, simulatedSample } from '../../support/samples.ts';
import { reference } from '../../support/workspace.ts';

function expectDadi(text, name) {
  const [ours, theirs] = [text, reference(`diversity/dadi.${name}.fs`)].map((each) => each.trim().split('\n'));
  expect([ours[0], ours[2]]).toEqual([theirs[0], theirs[2]]);
  expectDigits(ours[1].split(' '), theirs[1].split(' '), 8);
  return theirs[1].split(' ').filter((_, cell) => cell === 0 || theirs[2].split(' ')[cell] === '0');
}

test('projected spectra agree with dadi, in its format and as tables', async () => {
  const { space, run } = simulatedSample('four-pops', { gaps: true });
  await run('sfs', { project: 56, pop: ['pop1'] });
  expectDigits(column(space.table('out.sfs.tsv'), 'snps'), expectDadi(space.read('out.sfs.pop1.fs'), 'pop1'), 6);
  await run('sfs', { project: 13, joint: ['pop2', 'pop3'] });
  expectDadi(space.read('out.sfs.pop2.fs'), 'pop2');
  expectDigits(
    column(space.table('out.sfs-joint.tsv'), 'snps'),
    expectDadi(space.read('out.sfs-joint.fs'), 'joint'),
    6,
  );
});

test('the default size keeps the most segregating sites', async () => {
  const sizeFor = async (calls) => (await labelled({ calls, labels: ['A', 'A', 'A'] }).run('sfs')).facts.spectra[0];
  // A singleton among 6 is in a draw of 4 with the chance 2/3.
  const [whole, partial] = [
    [0, 0, 1],
    [0, 1, 3],
  ];
  expect(await sizeFor([whole, whole, whole, whole, partial])).toMatchObject({
    alleles: 6,
    dropped: 1,
    segregating: 4,
  });
  expect(await sizeFor([whole, whole, partial])).toMatchObject({
    alleles: 4,
    dropped: 0,
    segregating: expect.closeTo(7 / 3),
  });
});

test('a neutral spectrum draws no warning, until it is filtered by frequency or its samples are inbred', async () => {
  const random = randomLcg(1);
  const counts = Array.from({ length: 39 }, (_, at) => Array(Math.round(200 / (at + 1))).fill(at + 1)).flat();
  const siteWith = (copies) => {
    const alleles = Array.from({ length: 40 }, (_, at) => [random(), Number(at < copies)]).sort(([a], [b]) => a - b);
    return Array.from({ length: 20 }, (_, sample) => alleles[2 * sample][1] + alleles[2 * sample + 1][1]);
  };
  const checksFor = async (calls) => checksOf(await labelled({ calls, labels: Array(20).fill('A') }).run('sfs'));
  expect(await checksFor(counts.map(siteWith))).toEqual([]);
  expect(await checksFor(counts.filter((k) => k >= 2 && k <= 38).map(siteWith))).toEqual([
    'warning frequency-filtered',
  ]);
  const selfed = counts.map((k) => siteWith(k).map((call) => (call === 1 ? 2 * Math.round(random()) : call)));
  expect(await checksFor(selfed)).toEqual(['warning inbred']);
});

test('a population too small for the projection is named, and nothing comes out empty', async () => {
  const { space, run } = labelled({
    calls: [
      [0, 1, 1],
      [1, 1, 0],
    ],
    labels: ['A', 'A', 'B'],
  });
  await expect(run('sfs', { project: 5 })).rejects.toThrow(/No site has 5 called alleles in A \(at most 4\), B/);
  await expect(run('sfs', { project: 4, joint: ['A', 'B'] })).rejects.toThrow(/in B \(at most 2\)/);
  await expect(run('sfs', { joint: ['A', 'C'] })).rejects.toThrow(/--joint: there is no population "C"/);
  await expect(labelled({ calls: [[0, 2]], labels: ['A', 'B'] }).run('sfs')).rejects.toThrow(/No site varies/);
  expect((await run('sfs', { project: 4 })).warnings.join()).toContain('in B (at most 2)');
  expect(column(space.table('out.sfs.tsv'), 'snps')).toEqual(['0', '1', '1']);
});
