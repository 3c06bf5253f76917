import { range } from 'd3-array';
import { expect, test } from 'vitest';
import { vcfOf } from '../../support/genotypes.ts';
import { runIn } from '../../support/run.ts';
import { onOneAndThreeThreads } from '../../support/structure.ts';
import { workspace } from '../../support/workspace.ts';
import { checkOf, dirty, warningsOf, written } from '../../trust/files.ts';
import { duplicate, simulate } from '../../trust/world.ts';

const linesOf = (text) => text.split('\n').filter(Boolean);

test('the tables hold what a count by hand gives', async () => {
  const space = workspace();
  const calls = [
    ['0/1:10:7,3', '0/1:20:11,9', '0/0:6:6,0', './.:0:0,0'],
    ['1/1:8:0,8', '0/0:12:12,0', '0/0:4:4,0', '0/1:16:8,8'],
  ];
  space.write('in.vcf', vcfOf(calls).replaceAll('\tGT\t', '\tGT:DP:AD\t'));
  await runIn(space, 'qc', 'in.vcf');
  // 18 of 30 reads show allele 1, and D is (18 - 12) / √30.
  expect(space.table('out.qc-snps.tsv').map(Object.values)).toEqual([
    ['rs1', '1', '1000', '0.25', '12', '0.666667', '0.6', 'missing', '1.09545'],
    ['rs2', '1', '2000', '0', '10', '0.25', '0.5', 'NA', '0'],
  ]);
  expect(
    space.table('out.qc-samples.tsv').map(({ missing, depth, het, flags }) => [missing, depth, het, flags]),
  ).toEqual([
    ['0', '9', '0.5', 'NA'],
    ['0', '16', '0.5', 'NA'],
    ['0', '5', '0', 'low-depth'],
    ['0.5', '16', '1', 'missing'],
  ]);
});

test('clean data passes every check that it allows, and says which it does not', async () => {
  const report = await written(simulate()).run('qc');
  expect(report.checks).toEqual([]);
  expect(report.facts.findings.map(({ code, level }) => `${level} ${code}`)).toEqual(
    ['missing-calls', 'paralogs', 'inbred', 'mixed-sample', 'mislabelled', 'relatives'].map((code) => `pass ${code}`),
  );
  expect(report.summary.find(({ label }) => label === 'Not judged').text).toMatch(/depth.*sex-linked.*replicates/);
});

test('its two lists mend data with paralogs, mixed DNA, a duplicate and an empty sample, on any threads', async () => {
  const world = dirty('Mixed DNA');
  duplicate(world, 31, 30);
  const { call } = world;
  world.call = (sample, snp, cell) => {
    if (sample.name === 's31' ? snp % 50 === 0 : sample.name === 's70' && snp % 4 > 0) return './.';
    return snp % 10 === 1 ? '0|1' : call(sample, snp, cell);
  };
  const { space, run } = written(world);
  const [one, three] = await onOneAndThreeThreads(space, (values) => run('qc', values));
  expect(three).toEqual(one);
  const report = await run('qc');
  expect(warningsOf(report)).toEqual(['missing-calls', 'paralogs', 'mixed-sample', 'relatives']);
  expect(linesOf(space.read('out.qc-remove.txt'))).toEqual(['s6', 's31', 's70']);
  const [excluded, planted] = [linesOf(space.read('out.qc-exclude.txt')), range(2, 3000, 10).map((at) => `rs${at}`)];
  expect(excluded).toEqual(expect.arrayContaining(planted));
  expect(excluded.length).toBeLessThan(planted.length + 5);
  expect(space.list().filter((name) => name.startsWith('out') && name.endsWith('.svg'))).toHaveLength(4);
  const mended = await run('qc', { remove: 'out.qc-remove.txt', exclude: 'out.qc-exclude.txt', out: 'after' });
  expect(mended.warnings).toEqual([]);
});

test('sex-linked SNPs are named, and nearly all that are listed were planted', async () => {
  const { space, run } = written(dirty('Sex-linked SNPs'));
  expect(checkOf(await run('qc'), 'sex-linked').remedy).toEqual({ set: { sexLinked: true } });
  const listed = linesOf(space.read('out.qc-exclude.txt'));
  // Of the 300, seven tenths are common enough to tell.
  expect(listed.filter((name) => name.endsWith('4')).length).toBeGreaterThan(Math.max(130, 0.97 * listed.length));
  expect(space.exists('out.qc-sex.svg')).toBe(true);
});

test('samples with the X of the other sex are named, and an inbred female is not', async () => {
  const world = dirty('Sex-linked SNPs');
  const { call } = world;
  const truth = { s1: 'M', s2: 'F' };
  world.call = (sample, snp, cell) =>
    sample.name === 's3' ? `${cell[0]}|${cell[0]}` : call({ sex: truth[sample.name] ?? sample.sex }, snp, cell);
  const { space, run } = written(world);
  expect(checkOf(await run('qc'), 'wrong-sex').text).toMatch(
    /^2 samples .*s1 \(given as female\).*s2 \(given as male\)/,
  );
  const flagged = space.table('out.qc-samples.tsv').filter(({ flags }) => flags.includes('sex'));
  expect(flagged.map(({ sample }) => sample)).toEqual(['s1', 's2']);
});

test('a female without heterozygotes on the X is not named where others lack most of theirs', async () => {
  const world = dirty('Sex-linked SNPs');
  const { call } = world;
  const homozygousUpTo = { s1: 3000, s3: 2100, s5: 2000, s7: 2200 };
  world.call = (sample, snp, cell) => call(snp < homozygousUpTo[sample.name] ? { sex: 'M' } : sample, snp, cell);
  expect(warningsOf(await written(world).run('qc'))).toEqual(['sex-linked']);
});

test('with 18 of each sex, finding no sex-linked SNP is no pass', async () => {
  const world = simulate({ populations: [{ size: 36 }] });
  for (const [at, sample] of world.samples.entries()) sample.sex = at % 2 ? 'M' : 'F';
  const { summary } = await written(world).run('qc');
  expect(summary.find(({ label }) => label === 'Not judged').text).toContain('sex-linked SNPs (too few of each sex)');
});

test('nearly empty samples are dropped, however many, where keeping them would cost nearly every SNP', async () => {
  const world = simulate({ populations: [{ size: 18 }] });
  const empty = world.samples.slice(0, 6).map(({ name }) => name);
  world.call = ({ name }, snp, cell) => (empty.includes(name) && (snp + empty.indexOf(name)) % 10 > 0 ? './.' : cell);
  const { facts, summary } = await written(world).run('qc');
  expect(facts.remove).toEqual(empty);
  expect(summary.find(({ label }) => label === 'To drop').text).toMatch(/^6 samples \(s1, s2/);
});

test('replicates give the rate of error, and a declared pair of two individuals is named', async () => {
  const world = simulate({ populations: [{ size: 20 }] });
  duplicate(world, 2, 1);
  const pattern = ['0|0', '0|1', '0|1', '1|1'];
  // Every SNP varies. The copy differs by one allele at 60 of the 3,000, and by two at 15.
  world.call = ({ name }, snp, cell) => {
    if (name === 's20') return '0|1';
    if (name !== 's2' && name !== 's3') return cell;
    if (name === 's3' && snp % 200 === 3) return '0|0';
    return name === 's3' && snp % 100 < 5 && snp % 4 === 0 ? '0|1' : pattern[snp % 4];
  };
  const { space, run } = written(world);
  const declared = { s3: 's2', s9: 's8' };
  space.write(
    'pops.tsv',
    `sample\tpop\treplicate\n${world.samples.map(({ name }) => `${name}\tP\t${declared[name] ?? ''}\n`).join('')}`,
  );
  const report = await run('qc');
  expect(report.facts.replicates[0]).toEqual({
    sample1: 's2',
    sample2: 's3',
    snps: 3000,
    genotype_error: 75 / 3000,
    allele_error: (60 + 2 * 15) / 6000,
    opposite: 15 / 3000,
  });
  expect(report.passes.find(({ code }) => code === 'genotype-errors').text).toContain('2.5% of the calls differ');
  expect(checkOf(report, 'replicates').text).toMatch(/^1 pair of replicates differs.*s8 with s9/);
});
