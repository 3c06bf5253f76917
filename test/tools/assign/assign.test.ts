import { join } from 'node:path';
import { mean, range } from 'd3-array';
import { expect, test } from 'vitest';
import { codesOf, expectStrangers, nearStrangers, SIX, studyOf } from '../../support/assignment.ts';
import { expectDigits, runIn } from '../../support/run.ts';
import { ROOT, workspace } from '../../support/workspace.ts';

const assign = (space, values) => runIn(space, 'assign', 'in.vcf', { pops: 'pops.tsv', ...values });
const likelihoods = (space, name) =>
  space.table('out.assign-likelihood.tsv').flatMap(({ sample, loglik }) => (sample === name ? Number(loglik) : []));

test('gives the likelihoods and the self-assignment of rubias 0.3.4', async () => {
  const [space, extract] = [workspace(), join(ROOT, 'test/reference/assignment/assign-100.snps.txt')];
  const report = await runIn(space, 'assign', `${SIX}.vcf.gz`, { pops: `${SIX}.pops.tsv`, extract });
  expect(report.facts.leave_one_out).toMatchObject({ right: 100, samples: 120 });
  const found = likelihoods(space, 'sim001');
  expectDigits([found[0], found[5]], [-72.42117, -80.50828], 6);
  expect(codesOf(report, 'note')).toContain('chosen-snps');
});

test('counts a haploid call once, and passes over SNPs that cannot compare the sources', async () => {
  const rows = [
    ['0', '0/0', '0/1', '1', '1', '1/1', '1'],
    ['0/0', '0/0', '0/0', '0/0', '0/0', '0/0', '0/1'],
    ['0/1', '0/0', '1/1', './.', './.', './.', '0/1'],
  ];
  const { space } = studyOf(
    { populations: [{ size: 3 }, { size: 3 }, { size: 1 }], chromosomes: 1, snpsEach: 3 },
    (world) => {
      world.call = ({ name }, snp) => rows[snp][name.slice(1) - 1];
    },
  );
  expect((await assign(space)).facts.snps_used).toBe(1);
  expectDigits(likelihoods(space, 's1'), [3.5 / 5, 0.5 / 5].map(Math.log), 5);
  expectDigits(likelihoods(space, 's7'), [1.5 / 6, 4.5 / 5].map(Math.log), 5);
  const extract = space.write('snps.txt', 'rs2\nrs3\n');
  await expect(assign(space, { extract })).rejects.toThrow('needs at least one SNP that varies');
});

test('one population cut in two gives chance', async () => {
  const report = await assign(studyOf({ populations: [{ size: 30 }, { size: 30 }] }).space);
  expect(Math.abs(report.facts.leave_one_out.success - 0.5)).toBeLessThan(0.2);
  expect(codesOf(report, 'note')).toEqual(expect.arrayContaining(['chance-assignment', 'sure-but-wrong']));
  expect(codesOf(report, 'warning')).toEqual([]);
});

const SPOILERS = {
  'clean data': () => {},
  'half of the calls missing in the unknowns': (world) => {
    world.call = ({ label }, _, cell) => (!label && world.random() < 0.5 ? './.' : cell);
  },
  'SNPs in full linkage, four at a time': ({ samples }) => {
    for (const copy of samples.flatMap(({ copies }) => copies)) copy.set(copy.map((_, at) => copy[at - (at % 4)]));
  },
};

test.each(Object.keys(SPOILERS))('the test of fit is calibrated, and finds strangers, with %s', async (name) => {
  const populations = [...range(8).map(() => ({ size: 35, drift: 0.2 })), { size: 10, drift: 0.2 }];
  const { space } = studyOf({ populations, snpsEach: 200 }, (world) => {
    for (const [at, sample] of world.samples.entries()) if (at % 35 >= 20 || at >= 280) sample.label = '';
    SPOILERS[name](world);
  });
  const { facts } = await assign(space);
  const natives = facts.placed.slice(0, -10);
  expect(natives.map(({ assigned }) => assigned)).toEqual(range(120).map((at) => `P${1 + Math.floor(at / 15)}`));
  expect(mean(natives, ({ fit_p }) => fit_p < 0.05)).toBeLessThan(0.11);
  expect(Math.abs(mean(natives, ({ fit_p }) => fit_p) - 0.5)).toBeLessThan(0.1);
  expect(facts.no_source).toEqual(range(281, 291).map((at) => `s${at}`));
});

test('names strangers from a near population, which pass the strict test', async () => {
  const { space } = nearStrangers();
  const report = await assign(space);
  const named = [...report.facts.no_source, ...report.facts.doubtful];
  expect(report.facts.doubtful.length).toBeGreaterThan(3);
  expectStrangers(report, named);
});
