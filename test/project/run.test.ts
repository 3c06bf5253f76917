import { cpSync, renameSync, rmSync, statSync, utimesSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as edit from '../../src/project/file/edit.ts';
import { readProject } from '../../src/project/file/read.ts';
import { findingsOf } from '../../src/project/paper-step.ts';
import { projectScript } from '../../src/project/script.ts';
import { POPULATIONS, resultsIn, runIn, statesOf, statusIn, tinyProject } from '../support/projects.ts';
import { workspace } from '../support/workspace.ts';

const ranIn = async (folder, options) =>
  (await runIn(folder, options)).steps.flatMap(({ name, state }) => (state === 'ran' ? name : []));
const staleIn = async (folder) =>
  (await statusIn(folder)).steps.flatMap(({ name, state }) => (state === 'stale' && name !== 'paper' ? name : []));

async function finished(rest) {
  const space = workspace();
  tinyProject(space, rest);
  await runIn(space.dir);
  return space;
}

test('only what a change touches is out of date, and only that runs', async () => {
  const space = await finished();
  const after = async (change) => {
    await edit.editProject(space.dir, change);
    return [await staleIn(space.dir), await ranIn(space.dir)];
  };
  const all = ['data', 'stats', 'pop-dist', 'pca'];
  expect(await after(() => {})).toEqual([[], []]);
  expect(await after(edit.changeAnalysis('pca', { axes: 3 }))).toEqual([['pca'], ['pca']]);
  expect(await after(edit.changeAnalysis('pca', { maf: 0.01 }))).toEqual([[], []]);
  expect(await after(edit.setFilters({ maf: 0.1 }))).toEqual([
    ['data', 'pop-dist', 'pca'],
    ['data', 'pop-dist', 'pca'],
  ]);
  expect(await after(edit.setFilters({ pruneR2: 0.9 }))).toEqual([
    ['data', 'pca'],
    ['data', 'pca'],
  ]);
  // A filter that drops nothing leaves the sets as they were.
  expect(await after(edit.setFilters({ geno: 0.99 }))).toEqual([all, ['data']]);
  expect(await after(edit.leaveOut('s3', 'a duplicate'))).toEqual([all, all]);
  expect(await after(edit.leaveOut('s3', 'a duplicate of s4'))).toEqual([['data'], ['data']]);
  expect(space.table('results/data/samples.tsv')[2]).toEqual({
    sample: 's3',
    pop: 'North',
    kept: 'no',
    reason: 'a duplicate of s4',
  });
});

test('a colour or a name changes only drawings, and the order every table', async () => {
  const space = await finished();
  const written = () => statSync(space.path('results/pca/pca.pca.tsv')).mtimeMs;
  const before = written();
  await edit.editProject(space.dir, edit.stylePopulation('South', { color: '#123456' }, POPULATIONS));
  expect(await ranIn(space.dir)).toEqual([]);
  expect(space.read('results/pca/pca.pca.svg')).toContain('#123456');
  expect(written()).toBe(before);
  await edit.editProject(
    space.dir,
    edit.orderPopulations(['West']),
    edit.addAnalysis('stats', { pop: ['North', 'West'] }),
  );
  await runIn(space.dir);
  const order = (name) =>
    space
      .table(`results/${name}/${name}.diversity.tsv`)
      .map(({ pop }) => pop)
      .slice(0, 2);
  expect([order('stats'), order('stats-2')]).toEqual([
    ['West', 'North'],
    ['West', 'North'],
  ]);
});

test('an analysis follows one whose file it reads', async () => {
  const space = await finished(
    'analyses:\n  stats: { extract: results/thin/thin.prune.in }\n  thin: { tool: prune, r2: 1 }\n',
  );
  const called = () => Number(space.table('results/stats/stats.samples.tsv')[0].called);
  const unpruned = called();
  await edit.editProject(space.dir, edit.changeAnalysis('thin', { r2: 0.9 }));
  expect((await statusIn(space.dir)).steps[2]).toMatchObject({
    name: 'stats',
    state: 'stale',
    reason: 'it waits for thin',
  });
  expect(await ranIn(space.dir, { only: ['stats'] })).toEqual(['thin', 'stats']);
  // Each second SNP is a copy of the one before.
  expect(called()).toBeLessThan(0.6 * unpruned);
});

test('the headlines of the run before are kept', async () => {
  const space = await finished();
  await edit.editProject(space.dir, edit.leaveOut('s1', ''));
  await runIn(space.dir);
  const [{ headlines, before }] = (await statusIn(space.dir)).steps;
  expect([before[0], headlines[0]]).toMatchObject([
    { label: 'Samples', value: 18 },
    { label: 'Samples', value: 17 },
  ]);
});

test('an analysis that the data cannot bear is skipped, loses its old results, and stops no other', async () => {
  const space = await finished();
  await edit.editProject(space.dir, edit.mergePopulations(POPULATIONS, 'One'));
  const run = await runIn(space.dir, { withPaper: true });
  expect(statesOf(run)).toEqual({ data: 'ran', stats: 'ran', 'pop-dist': 'skipped', pca: 'ran', paper: 'ran' });
  expect(run.steps[2].reason).toContain('two populations');
  expect(run.failures).toEqual([]);
  expect(space.exists('results/pop-dist')).toBe(false);
  expect(statesOf(await statusIn(space.dir))).toMatchObject({ 'pop-dist': 'skipped', paper: 'fresh' });
});

test('where a scan finds no outlier, the neutral SNPs are analysed, and an analysis of outliers says why it is not', async () => {
  const space = workspace();
  const scan = 'outliers: { method: pca, axes: 2, fdr: 0.000000001 }';
  tinyProject(space, `analyses:\n  ${scan}\n  pca: { snps: neutral }\n  stats: { snps: outliers }\n`);
  const run = await runIn(space.dir);
  expect(statesOf(run)).toMatchObject({ outliers: 'ran', pca: 'ran', stats: 'skipped' });
  expect(run.steps.find(({ name }) => name === 'stats').reason).toContain('the scan found none');
});

test('a name that the data lacks gets its line and the nearest word', async () => {
  for (const [rest, line, words] of [
    ['samples:\n  leave-out:\n    s1: x\n    S18: y\n', 9, 'no sample "S18". Did you mean s18?'],
    ['samples:\n  merge:\n    New: [North, Suoth]\n', 7, 'Did you mean South?'],
    ['populations:\n  North:\n  Soutth:\n', 8, 'Did you mean South?'],
    ['analyses:\n  stats:\n  pca:\n    pop: [West, Nroth]\n', 9, 'Did you mean North?'],
    ['analyses:\n  pca:\n    pop: Far\n', 8, 'no population "Far"'],
  ]) {
    const space = workspace();
    tinyProject(space, rest);
    expect((await runIn(space.dir)).failures).toMatchObject([
      { kind: 'usage', file: 'peas.yaml', line, problem: expect.stringContaining(words) },
    ]);
  }
  const space = workspace();
  tinyProject(space, '  remove: pop.tsv\n');
  await expect(runIn(space.dir)).rejects.toThrow('peas.yaml, line 6: there is no file pop.tsv. Did you mean pops.tsv?');
  expect(space.exists('results')).toBe(false);
});

test('a failed change that is undone leaves the earlier results fresh', async () => {
  const space = await finished();
  await edit.editProject(space.dir, edit.leaveOut('nobody', ''));
  expect(statesOf(await runIn(space.dir))).toMatchObject({ data: 'failed', stats: 'stale' });
  expect(statesOf(await statusIn(space.dir)).data).toBe('failed');
  await edit.editProject(space.dir, edit.takeBack('nobody'));
  expect(await ranIn(space.dir)).toEqual([]);
});

test('a step no longer shows as failed once its mistake is mended', async () => {
  const space = workspace();
  tinyProject(space, 'populations: [Nroth]\n');
  expect(statesOf(await runIn(space.dir)).data).toBe('failed');
  space.write('peas.yaml', space.read('peas.yaml').replace('Nroth', 'North'));
  expect(statesOf(await statusIn(space.dir)).data).toBe('stale');
});

test('a copied or moved project is fresh, and an edit that keeps size and date is seen', async () => {
  const space = workspace();
  tinyProject(space, undefined, 'a');
  await runIn(space.path('a'));
  cpSync(space.path('a'), space.path('b'), { recursive: true });
  renameSync(space.path('a'), space.path('c'));
  expect([await staleIn(space.path('b')), await staleIn(space.path('c'))]).toEqual([[], []]);
  await edit.editProject(space.path('b'), edit.addAnalysis('convert', { to: 'vcf' }));
  expect(await ranIn(space.path('b'))).toEqual(['convert']);
  const { atime, mtime } = statSync(space.path('c/in.vcf'));
  space.write('c/in.vcf', space.read('c/in.vcf').replace('0/0', '1/1'));
  utimesSync(space.path('c/in.vcf'), atime, mtime);
  expect((await statusIn(space.path('c'))).steps[1]).toMatchObject({
    state: 'stale',
    reason: 'the file in.vcf changed',
  });
});

test("no file of the user's is removed or replaced", async () => {
  const space = await finished();
  space.write('results/pca/notes.txt', 'mine');
  space.write('results/pca/pca.pca.svg', 'retouched');
  space.write('results/stats/stats.samples.tsv', 'annotated');
  space.write('results/kinship/kinship.kinship.log', 'in the way');
  rmSync(space.path('results/pop-dist/pop-dist.fst-wc.tsv'));
  expect(await staleIn(space.dir)).toEqual(['stats', 'pop-dist', 'pca']);
  await edit.editProject(space.dir, edit.removeAnalysis('pca'), edit.addAnalysis('kinship'));
  const run = await runIn(space.dir);
  expect(statesOf(run)).toMatchObject({ stats: 'ran', 'pop-dist': 'ran', kinship: 'failed' });
  expect(run.warnings).toHaveLength(2);
  expect(space.list('results/pca')).toEqual(['edited-pca.pca.svg', 'notes.txt']);
  expect(space.read('results/stats/edited-stats.samples.tsv')).toBe('annotated');
  expect(space.list('results/kinship').map((name) => space.read(`results/kinship/${name}`))).toEqual(['in the way']);
});

test('a record cannot name a file outside the results', async () => {
  const space = await finished();
  space.write('results/.peas/gone.json', JSON.stringify({ formatVersion: 1, files: { 'results/../in.vcf': null } }));
  await expect(runIn(space.dir)).rejects.toThrow('gone.json');
  expect(space.exists('in.vcf')).toBe(true);
});

test('a warning that several steps raise is told once', async () => {
  const space = workspace();
  tinyProject(space);
  space.write('pops.tsv', space.read('pops.tsv').replace('s18\tWest\n', ''));
  const { checks } = await runIn(space.dir);
  expect(checks.filter(({ code }) => code === 'unlabelled-samples').map(({ step }) => step)).toEqual(['data']);
});

test('after any edits and runs, the results are those of a fresh run', async () => {
  const [sample, population] = [fc.constantFrom('s1', 's7', 's8'), fc.constantFrom(...POPULATIONS)];
  const tool = fc.constantFrom('pca', 'stats', 'kinship');
  const maybe = (...values) => fc.constantFrom(undefined, ...values);
  const action = fc.oneof(
    fc.constantFrom(['run'], ['run'], ['run', 'pca'], ['run', 'data']),
    fc.tuple(fc.constant('leaveOut'), sample, fc.constantFrom('why', 'other')),
    fc.tuple(fc.constant('takeBack'), sample),
    fc.tuple(fc.constant('relabel'), sample, maybe('West')),
    fc.constantFrom(
      ['mergePopulations', ['South', 'West'], 'South'],
      ['mergePopulations', POPULATIONS, 'South'],
      ['unmerge', 'South'],
    ),
    fc.tuple(fc.constant('orderPopulations'), fc.shuffledSubarray(POPULATIONS, { minLength: 1 })),
    fc.tuple(
      fc.constant('stylePopulation'),
      population,
      fc.record({ color: maybe('red'), name: maybe('*N*') }),
      fc.constant(POPULATIONS),
    ),
    fc.tuple(
      fc.constant('setFilters'),
      fc.record(
        { geno: maybe(0.25), maf: maybe(0.1, 0.2), mind: maybe(0.06), pruneR2: maybe(1) },
        { requiredKeys: [] },
      ),
    ),
    fc.tuple(fc.constant('setData'), fc.record({ minDepth: maybe(11), chr: maybe(['1', '2']) }, { requiredKeys: [] })),
    fc.tuple(fc.constantFrom('addAnalysis', 'removeAnalysis'), tool),
  );
  const edits = { ...edit };
  const holds = async (actions) => {
    const space = workspace();
    tinyProject(space, undefined, 'edited');
    const folder = space.path('edited');
    await runIn(folder);
    for (const [name, ...given] of actions) {
      if (name !== 'run') await edit.editProject(folder, edits[name](...given));
      else if (given.length === 0) await runIn(folder);
      else if (space.read('edited/peas.yaml').includes(` ${given[0]}:`) || given[0] === 'data')
        await runIn(folder, { only: given });
    }
    const lookedFresh = (await statusIn(folder)).steps.filter(({ state }) => state === 'fresh').map(({ name }) => name);
    const tablesOf = (results) =>
      Object.entries(results).filter(([path]) => lookedFresh.includes(path.split('/')[0]) && path.endsWith('.tsv'));
    const before = tablesOf(resultsIn(folder));
    tinyProject(space, undefined, 'fresh');
    space.write('fresh/peas.yaml', space.read('edited/peas.yaml'));
    for (const each of [folder, space.path('fresh')]) expect((await runIn(each)).failures).toEqual([]);
    const fresh = resultsIn(space.path('fresh'));
    expect(resultsIn(folder)).toEqual(fresh);
    expect(before).toEqual(tablesOf(fresh));
  };
  const numRuns = Number(process.env.PEAS_PROJECT_RUNS ?? 5);
  await fc.assert(fc.asyncProperty(fc.array(action, { minLength: 4, maxLength: 10 }), holds), {
    numRuns,
    seed: numRuns,
  });
});

test('samples that are set apart stay in the analyses of individuals, and leave those of populations', async () => {
  const analyses =
    'analyses: { stats: {}, pop-dist: { measure: fst-wc }, pca: { axes: 2 }, two: { tool: stats, pop: [North, South] } }\n';
  const space = await finished(analyses);
  await edit.editProject(space.dir, edit.stylePopulation('West', { apart: true }, POPULATIONS));
  expect(await staleIn(space.dir)).toEqual(['data', 'stats', 'pop-dist']);
  expect(await ranIn(space.dir)).toEqual(['data', 'stats', 'pop-dist']);
  expect(space.read('results/stats/stats.diversity.tsv')).toBe(space.read('results/two/two.diversity.tsv'));
  const project = await readProject(space.dir);
  const { data, analyses: found } = findingsOf(project);
  expect(found.map(({ facts }) => facts.samples)).toEqual([12, 12, 18, 12]);
  const methods = data.methods.map(({ text }) => text).join(' ');
  expect(methods).toMatch(/and 18 samples\. .*the 6 samples labelled “West” as a.* other 12 samples in 2 populations/);
  expect(projectScript(project)).toMatch(/--apart West.*peas stats results\/data\/all-pops\.set/s);

  await edit.editProject(space.dir, edit.stylePopulation('West', { apart: false }, POPULATIONS));
  expect(await ranIn(space.dir)).toEqual(['data', 'stats', 'pop-dist']);
  expect(space.read('results/stats/stats.diversity.tsv')).toContain('West');
});
