import { chmodSync, cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { pausePoint, startPeas } from '../support/faults.ts';
import { resultsIn, runIn, statesOf, statusIn, tinyProject, vcfOf } from '../support/projects.ts';
import { PEAS, ROOT, workspace } from '../support/workspace.ts';

const ANALYSES = /^(report\.html|paper|robustness|\.peas)\b|\.(log|run\.json)$/;
const DECIDED = `samples:
  leave-out: { s2: "it's a = b, twice" }
  relabel: { s1: "a=b" }
  merge: { Far West: [West, "a=b"] }
populations:
  South: { name: "*S. s.*", color: teal }
filters: { geno: 0.2, maf: 0.1 }
analyses:
  pop-dist: { measure: fst-wc, bootstrap: 20 }
  pca: { axes: 2, pop: [South, Far West] }
`;

test('init, run and status lead from a file to a paper, and leave nobody out', () => {
  const space = workspace();
  tinyProject(space, '', 'data');
  const { stdout } = space.peas('init', 'data/in.vcf', '--pops', 'data/pops.tsv', '--geno', '0.25', '--dir', 'study');
  expect(stdout).toMatch(/18 samples in 3 populations[\s\S]*min-depth: 5 \(with fewer reads[\s\S]*peas run study/);
  const text = space.read('study/peas.yaml');
  expect(text).toMatch(/input: \.\.\/data\/in\.vcf\n {2}pops: \.\.\/data\/pops\.tsv\n[\s\S]* {2}geno: 0\.25\n/);
  expect(text).not.toMatch(/^ {2}(mind|roh|mantel):/m);
  expect(space.attempt('init', 'data/in.vcf', '--dir', 'study').stderr).toContain('a project is here already');

  expect(new Set(Object.values(statesOf(space.json('run', 'study', '--dry-run'))))).toEqual(new Set(['stale']));
  expect(space.list('study')).toEqual(['peas.yaml']);
  expect(statesOf(space.json('run', 'study'))).toMatchObject({
    data: 'ran',
    stats: 'ran',
    'pop-dist': 'ran',
    pca: 'ran',
    paper: 'ran',
  });
  expect(space.table('study/results/data/samples.tsv').map(({ kept }) => kept)).toEqual(Array(18).fill('yes'));
  expect(space.table('study/results/robustness/robustness.tsv')[0]).toMatchObject({
    setting: 'main',
    samples: '18',
    fst_r: '1',
  });
  expect(space.read('study/results/report.html')).not.toMatch(/\s--[a-z]+/);
  space.write('study/peas.yaml', `${text}samples: { leave-out: [s1] }\n`);
  expect(space.peas('status', 'study').stdout).toMatch(/pca +stale +the samples that are left out changed/);
  expect(space.peas('run', 'study', '--only', 'data').stdout).toContain('Samples 17 (was 18)');
  expect(space.attempt('run', 'study', '--only', 'pac')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Did you mean pca?'),
  });
});

test('init knows short loci from a dense genome', () => {
  const space = workspace();
  const samples = Array.from({ length: 12 }, (_, at) => `s${at}`);
  const chosen = (name, place) => {
    const calls = (snp) => samples.map((_, at) => ['0/0', '0/1', '1/1'][(at * snp + (at >> 2)) % 3]);
    const rows = Array.from({ length: 600 }, (_, snp) => [
      ...place(snp),
      '.',
      'A',
      'G',
      '.',
      '.',
      '.',
      'GT',
      ...calls(snp),
    ]);
    const { filters, analyses } = space.json('init', space.write(`${name}.vcf`, vcfOf(samples, rows)), '--dir', name);
    return [...filters.map(({ key }) => key), ...analyses.map(({ tool }) => tool)].filter((word) =>
      /^(ld|roh|pop-dist|pca)$/.test(word),
    );
  };
  expect(chosen('rad', (snp) => [`locus_${snp >> 1}`, 10 + 30 * (snp % 2)])).toEqual(['pca']);
  expect(chosen('genome', (snp) => [1, 1 + 10_000 * snp]).sort()).toEqual(['ld', 'pca', 'roh']);
});

test('init does not take a table of copies, which names no alleles, for sequence', () => {
  const space = workspace();
  const table = space.write('calls.012.tsv', 'sample\tx\ty\tz\na\t0\t1\t2\nb\t1\t2\t0\nc\t2\t0\t1\n');
  space.json('init', table);
  expect(space.read('peas.yaml')).toContain('3 samples');
  expect(space.read('peas.yaml')).not.toContain('invariant');
});

describe('other ways to run give the same bytes', () => {
  async function twins() {
    const space = workspace();
    tinyProject(space, DECIDED);
    tinyProject(space, DECIDED, '../here');
    await runIn(space.path('../here'));
    return [space, resultsIn(space.path('../here'), ANALYSES)];
  }

  test('the script', async () => {
    const [space, expected] = await twins();
    space.write('../bin/peas', `#!/bin/sh\nexec "${process.execPath}" "${PEAS}" "$@"\n`);
    chmodSync(space.path('../bin/peas'), 0o755);
    space.write('all.sh', space.peas('run', '--script').stdout);
    space.peer('sh', ['all.sh'], { env: { ...space.env, PATH: `${space.path('../bin')}:${space.env.PATH}` } });
    expect(resultsIn(space.dir, ANALYSES)).toEqual(expected);
  });

  test('a detached job', async () => {
    const [space, expected] = await twins();
    expect(statesOf(space.json('run', '--detach', '--wait', '--only', 'pca,pop-dist'))).toMatchObject({
      pca: 'ran',
      paper: 'stale',
    });
    expect(resultsIn(space.dir, ANALYSES)).toEqual(expected);
    expect(space.json('jobs')).toMatchObject([{ tool: 'run', state: 'done' }]);
  });

  test('a job on Slurm', async (context) => {
    // Only the Slurm that scripts/with-slurm starts is used, never a cluster that happens to be there.
    if (!process.env.WITH_SLURM_INSIDE && process.env.PEAS_NO_SKIPS) throw new Error('Slurm is not running');
    if (!process.env.WITH_SLURM_INSIDE) context.skip('skipped: needs Slurm; run scripts/with-slurm npm test');
    const [space, expected] = await twins();
    expect(statesOf(space.json('run', '--slurm', '--wait'))).toMatchObject({ pca: 'ran', paper: 'ran' });
    expect(resultsIn(space.dir, ANALYSES)).toEqual(expected);
  });
});

test('a second run is refused while one is under way, and an edit meanwhile leaves its step out of date', async () => {
  const space = workspace();
  tinyProject(space);
  const pause = pausePoint(space);
  const first = startPeas(space, ['run', '--only', 'pca'], { fault: pause.fault });
  const pid = await pause.reached();
  await expect(runIn(space.dir)).rejects.toThrow(`Another run of this project is under way (process ${pid}`);
  cpSync(space.dir, space.path('../copy'), { recursive: true });
  expect([(await statusIn(space.dir)).running?.pid, (await statusIn(space.path('../copy'))).running]).toEqual([
    pid,
    undefined,
  ]);
  space.write('peas.yaml', space.read('peas.yaml').replace('axes: 2', 'axes: 3'));
  pause.release();
  expect((await first.ended).status).toBe(0);
  expect((await statusIn(space.dir)).steps[3]).toMatchObject({
    name: 'pca',
    state: 'stale',
    reason: 'axes is now 3, not 2',
  });
});

test('a killed run is taken up by the next', async () => {
  const space = workspace();
  tinyProject(space);
  await runIn(space.dir);
  const expected = resultsIn(space.dir);
  space.write('peas.yaml', space.read('peas.yaml').replace('axes: 2', 'axes: 3'));
  expect((await startPeas(space, ['run', '--only', 'pca'], { fault: 'kill-commit:8' }).ended).signal).toBe('SIGKILL');
  space.write('peas.yaml', space.read('peas.yaml').replace('axes: 3', 'axes: 2'));
  expect((await statusIn(space.dir)).steps[3]).toMatchObject({ state: 'stale', reason: 'its last run did not finish' });
  expect(statesOf(await runIn(space.dir))).toMatchObject({ stats: 'fresh', pca: 'ran' });
  expect(resultsIn(space.dir)).toEqual(expected);
  expect(readdirSync(space.path('results/.peas')).filter((name) => name.startsWith('_run'))).toEqual([]);
});

test('the stored results of version 1 open whole, and their steps can be run again', async () => {
  const space = workspace();
  cpSync(join(ROOT, 'test/stored/project-v1'), space.dir, { recursive: true });
  const { steps, populations } = await statusIn(space.dir);
  expect(steps[0].headlines[0]).toMatchObject({ label: 'Samples', value: 17 });
  expect(populations.map(({ label }) => label)).toEqual(['*T. c. carolina*', 'North']);
  const { samples } = space.json('info', 'results/data/common.set');
  expect(samples).toBe(17);
  const run = await runIn(space.dir);
  expect([run.failures, run.warnings]).toEqual([[], []]);
});
