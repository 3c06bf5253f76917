import { max, mean, range, shuffler } from 'd3-array';
import { randomLcg } from 'd3-random';
import { expect, test } from 'vitest';
import { codesOf, expectStrangers, nearStrangers, SIX, studyOf } from '../../support/assignment.ts';
import { expectDigits, runIn } from '../../support/run.ts';
import { workspace } from '../../support/workspace.ts';

const dapc = (space, values) => runIn(space, 'dapc', 'in.vcf', { pops: 'pops.tsv', seed: 1, ...values });
const ofSix = (space, values) => runIn(space, 'dapc', `${SIX}.vcf.gz`, { pops: `${SIX}.pops.tsv`, seed: 1, ...values });
const drifted = (count, size, drift) => range(count).map(() => ({ size, drift }));

test('gives the eigenvalues, coordinates and memberships of adegenet 2.1.10', async () => {
  const space = workspace();
  const { facts } = await ofSix(space);
  expectDigits(facts.eigenvalues, [2304.214, 1381.688, 819.5129, 516.2078, 0.352539], 6);
  const [{ ld1, ld2 }] = space.table('out.dapc.tsv');
  expectDigits([ld1, ld2].map(Math.abs), [9.502134, 2.261936], 6);
  const row = space
    .table('out.dapc-membership.tsv')
    .find(({ sample, group }) => sample === 'sim010' && group === 'pop1');
  expect(Number(row.share)).toBeCloseTo(0.9999766, 5);
  expect(facts).toMatchObject({ snps_used: 14_292, leave_one_out: { right: 119, beats_chance: true } });
});

test('gives the BIC of adegenet, and says that found groups prove nothing', async () => {
  const report = await ofSix(workspace(), { find: '1-3' });
  expectDigits(
    report.facts.bic.map(({ bic }) => bic),
    [1038.232, 1034.456, 1033.807],
    7,
  );
  expect(report.facts.groups).toHaveLength(3);
  expect(codesOf(report, 'warning')).toContain('k-unclear');
  expect(codesOf(report, 'note')).toContain('found-groups');
});

test('leaving a sample out is the same as a run that never had its label', async () => {
  const design = { populations: [6, 9, 12].map((size) => ({ size, drift: 0.01 })) };
  const shares = async (isUnknown, column) => {
    const { space } = studyOf(design, ({ samples }) => isUnknown && Object.assign(samples[7], { label: '' }));
    await dapc(space, { axes: 6, maf: 0 });
    const own = ({ sample }) => sample === 's8';
    const memberships = space.table('out.dapc-membership.tsv').filter(own);
    // The priors are the sizes of the groups in the file.
    const odds = memberships.map((row, at) => row[column] / memberships[0][column] / [6, isUnknown ? 8 : 9, 12][at]);
    return [...odds, space.table('out.dapc.tsv').find(own).distance].map(Number);
  };
  // Only the SNPs at which it alone varies differ, and those are on no axis.
  expectDigits(await shares(false, 'left_out'), await shares(true, 'share'), 4);
});

test('shuffled labels are reassigned by many components, but give chance when left out', async () => {
  const { space } = studyOf({ populations: drifted(4, 15, 0.1) }, ({ samples }) => {
    const labels = shuffler(randomLcg(0.3))(samples.map(({ label }) => label));
    for (const [at, sample] of samples.entries()) sample.label = labels[at];
  });
  const report = await dapc(space, { axes: 48 });
  expect(report.facts.reassigned).toBeGreaterThan(54);
  expect(report.facts.leave_one_out).toMatchObject({ chance: expect.closeTo(0.25), beats_chance: false });
  expect(report.facts.leave_one_out.success).toBeLessThan(0.4);
  expect(report.checks.find(({ code }) => code === 'overfitted').remedy).toEqual({ set: { axes: 3 } });
});

test('one population cut in two gives chance, and one group is found in it', async () => {
  const { space } = studyOf({ populations: [{ size: 30 }, { size: 30 }] });
  const report = await dapc(space);
  expect(Math.abs(report.facts.leave_one_out.success - 0.5)).toBeLessThan(0.2);
  expect(codesOf(report, 'note')).toContain('chance-assignment');
  expect(codesOf(report, 'warning')).toEqual([]);
  expect((await dapc(space, { find: '1-4', out: 'found' })).facts.groups).toEqual([]);
});

test('places samples of unknown origin, also with half of their calls, and names strangers', async () => {
  const { space } = studyOf({ populations: [...drifted(3, 20, 0.15), { size: 2, drift: 0.15 }] }, (world) => {
    const { samples, random } = world;
    for (const at of [1, 21, 41]) samples[at].label = 'Unassigned';
    samples[2].label = '';
    world.call = ({ name }, _, cell) => (name === 's5' || (name === 's22' && random() < 0.5) ? './.' : cell);
  });
  const report = await dapc(space);
  const rows = space.table('out.dapc.tsv');
  expect([1, 2, 4, 21, 41].map((at) => rows[at].assigned)).toEqual(['P1', 'P1', 'NA', 'P2', 'P3']);
  expect(report.facts).toMatchObject({ groups: ['P1', 'P2', 'P3'], far: ['s61', 's62'] });
  expect(Number(rows[21].distance)).toBeLessThan(2 * max(rows.slice(22, 40), ({ distance }) => Number(distance)));
  expect(codesOf(report, 'warning')).toEqual(expect.arrayContaining(['small-samples', 'no-calls', 'no-source']));
  expect(codesOf(report, 'warning')).not.toContain('unlabelled-samples');
});

test('groups of clones, which have no variation of their own, are told apart', async () => {
  const { space } = studyOf({ populations: drifted(3, 4, 0.2), snpsEach: 10 }, ({ samples }) => {
    for (const [at, sample] of samples.entries()) sample.copies = samples[at - (at % 4)].copies;
  });
  expect((await dapc(space)).facts.leave_one_out.right).toBe(12);
  expect(mean(space.table('out.dapc-membership.tsv'), ({ share }) => share)).toBeCloseTo(1 / 3);
  await expect(dapc(space, { axes: 3 })).rejects.toThrow('the genotypes span only 2');
});

test('refuses too few samples or groups, and says how many are needed', async () => {
  const { space } = studyOf({ populations: drifted(2, 4, 0.2), snpsEach: 10 });
  await expect(dapc(space, { axes: 6 })).rejects.toThrow('need at least 9 samples, and there are 8');
  await expect(dapc(space, { find: '1-10' })).rejects.toThrow('needs at least 20 samples');
  await expect(dapc(space, { pops: undefined })).rejects.toThrow('needs at least two populations');
  await expect(dapc(space, { unknown: ['P2'] })).rejects.toThrow('two populations of 3 or more samples');
});

test('names strangers from a near population, though none lies very far', async () => {
  const report = await dapc(nearStrangers().space);
  expectStrangers(report, report.facts.far);
});
