/** On a real Slurm. Only the one that scripts/with-slurm starts is used, never a cluster that happens to be there. */
import { mkdirSync, readdirSync, renameSync, statSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { beforeEach, expect, test, vi } from 'vitest';
import { toolNamed } from '../../../src/framework/registry.ts';
import { commandWords } from '../../../src/framework/request.ts';
import { contentsOf, copySample, PATIENTLY, pausePoint, RECORDS, startPeas } from '../../support/faults.ts';
import { runIn } from '../../support/run.ts';
import { SHARDED_RUNS } from '../../support/sharding.ts';
import { workspace } from '../../support/workspace.ts';

vi.setConfig({ testTimeout: 400_000 });

beforeEach((context) => {
  if (process.env.WITH_SLURM_INSIDE) return;
  if (process.env.PEAS_NO_SKIPS) throw new Error('Slurm is not running');
  context.skip('skipped: needs Slurm; run scripts/with-slurm npm test');
});

function sampleSpace() {
  const space = workspace();
  copySample(space);
  return space;
}

const peas = (space, words, fault) => startPeas(space, words, { fault }).ended;

/** The states of this workspace's jobs, ended ones included, by Slurm ID. */
function slurmStates(space) {
  const { stdout } = space.peer('squeue', ['--noheader', '--array', '--states=all', '--sort=i', '--format=%T %Z']);
  return stdout.split('\n').flatMap((line) => (line.includes(space.env.XDG_STATE_HOME) ? [line.split(' ')[0]] : []));
}

const untilQueueIsEmpty = (space) =>
  vi.waitFor(() => expect(slurmStates(space).join()).not.toMatch(/PENDING|RUNNING|COMPLETING/), {
    ...PATIENTLY,
    interval: 300,
  });

test('each sharded tool gives the bytes of a local run', async () => {
  const space = sampleSpace();
  const check = async ([name, own]) => {
    const values = { ...own, pops: 'pops.tsv', seed: 3 };
    const request = { tool: name, inputs: ['in.vcf.gz'], values: { ...values, out: `slurm/${name}/run` } };
    const result = await peas(space, [
      ...commandWords(await toolNamed(name), request),
      '--slurm',
      '--shards',
      2,
      '--wait',
    ]);
    expect(result).toMatchObject({ status: 0, stderr: expect.stringContaining('as 2 shards and a merge') });
    await runIn(space, name, 'in.vcf.gz', { ...values, out: `local/${name}/run` });
    expect(contentsOf(space, `slurm/${name}`, RECORDS)).toEqual(contentsOf(space, `local/${name}`, RECORDS));
  };
  mkdirSync(space.path('slurm'));
  await Promise.all(Object.entries(SHARDED_RUNS).map(check));
  expect(space.list('slurm')).toEqual(Object.keys(SHARDED_RUNS).sort());
});

test('a killed shard is named, leaves nothing pending, and is all that a retry redoes, under awkward paths', async () => {
  const space = sampleSpace();
  const odd = `it's "a" $HOME %j \`x\``;
  space.env.XDG_STATE_HOME = space.path(`../state ${odd}`);
  renameSync(space.path('in.vcf.gz'), space.path(`${odd}.vcf.gz`));
  const words = ['filter', `${odd}.vcf.gz`, '--mind', 0.5, '--maf', 0.1, '--out', `${odd}/${odd}`];
  const failed = await peas(space, [...words, '--slurm', '--shards', 3, '--wait', '--quiet'], 'kill-shard:2');
  const log = `${space.env.XDG_STATE_HOME}/peas/jobs/1/1/stage1-shard2.log`;
  expect(failed).toMatchObject({
    status: 1,
    stderr: `peas: Shard 2 of 3 in stage 1 was killed or did not start. peas jobs retry 1 redoes what is missing. Its log: ${log}\n`,
  });
  expect(space.exists(log)).toBe(true);
  expect(space.json('jobs')).toMatchObject([{ id: '1', tool: 'filter', state: 'failed', on: 'slurm' }]);
  await untilQueueIsEmpty(space);
  expect(space.exists(odd)).toBe(false);

  const retried = await peas(space, ['jobs', 'retry', 1, '--wait', '--sbatch', '--mem=900 --comment="second try"']);
  expect(retried).toMatchObject({ status: 0 });
  const logs = readdirSync(`${space.env.XDG_STATE_HOME}/peas/jobs/1/2`).filter((name) => name.endsWith('.log'));
  expect(logs.sort()).toEqual([
    'run.log',
    'stage1-shard2.log',
    ...[1, 2, 3].map((shard) => `stage2-shard${shard}.log`),
  ]);
  expect(JSON.parse(space.read(`${odd}/${odd}.filter.run.json`)).parameters).toMatchObject({ threads: 1, memory: 675 });
  await runIn(space, 'filter', `${odd}.vcf.gz`, { mind: 0.5, maf: 0.1, out: `local/${odd}` });
  expect(contentsOf(space, odd, RECORDS)).toEqual(contentsOf(space, 'local', RECORDS));
  expect(space.list().filter((name) => name.startsWith('.'))).toEqual([]);
});

test('a cancel takes a waiting array and its merge out of the queue', async () => {
  const space = sampleSpace();
  expect(space.peas('stats', 'in.vcf.gz', '--slurm', '--sbatch', '--begin=now+1hour').stdout).toBe('1\n');
  expect(slurmStates(space)).toEqual(['PENDING', 'PENDING', 'PENDING']);
  expect(space.json('jobs')).toMatchObject([{ state: 'queued', progress: 0, out: 'peas-stats' }]);
  expect(space.peas('jobs', 'cancel', 1).stdout).toBe('Job 1 is cancelled.\n');
  expect(new Set(slurmStates(space))).toEqual(new Set(['CANCELLED']));
  expect(space.list()).toEqual(['in.vcf.gz', 'pops.tsv']);
});

test('a tool without shards is one job, and a cancel stops it in mid-write', async () => {
  const space = sampleSpace();
  const pause = pausePoint(space);
  const { stderr } = await peas(space, ['convert', 'in.vcf.gz', '--to', 'vcf', '--slurm'], pause.fault);
  expect(stderr).toContain('as one job');
  await pause.reached();
  expect(space.json('jobs')).toMatchObject([{ state: 'running' }]);
  expect(space.json('jobs', 'cancel', 1)).toMatchObject({ state: 'cancelled' });
  pause.release();
  await untilQueueIsEmpty(space);
  expect(slurmStates(space)).toEqual(['CANCELLED']);
  expect(space.list()).toEqual(['in.vcf.gz', 'pops.tsv']);
});

test('shards refuse an input that has changed since the submission', async () => {
  const space = sampleSpace();
  space.peas('stats', 'in.vcf.gz', '--pops', 'pops.tsv', '--slurm', '--shards', 1, '--sbatch', '--hold');
  space.write('pops.tsv', space.read('pops.tsv').replace('pop1', 'pop2'));
  const { jobs } = JSON.parse(space.read('../state/peas/jobs/1/1/launch.json')).slurm;
  space.peer('scontrol', ['release', jobs.map(({ id }) => id).join()]);
  const { status, stderr } = await peas(space, ['jobs', 'wait', 1, '--quiet']);
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/^peas: pops.tsv: this input has changed .* Shard 1 of 1 /),
  ]);
  space.peas('jobs', 'cancel', 1);
  expect(space.list()).toEqual(['in.vcf.gz', 'pops.tsv']);
});

test("a rejected submission shows Slurm's message and leaves no job", () => {
  const space = sampleSpace();
  const { status, stderr } = space.attempt('stats', 'in.vcf.gz', '--slurm', '--sbatch', '--partition=nowhere');
  expect([status, stderr]).toEqual([1, expect.stringContaining('Invalid partition name specified')]);
  expect(space.json('jobs')).toEqual([]);
  expect(space.list()).toEqual(['in.vcf.gz', 'pops.tsv']);
});

test('--dry-run prints the scripts and changes nothing; plain gzip is one job', () => {
  const space = sampleSpace();
  space.write('plain.vcf.gz', gzipSync(gunzipSync(space.bytes('in.vcf.gz'))));
  const scripts = (...words) => space.peas('stats', ...words, '--slurm', '--dry-run').stdout;
  const sharded = scripts('in.vcf.gz', '--shards', 7, '--threads', 2, '--memory', 3000);
  expect(sharded).toContain(
    '#SBATCH --array=1-7\n#SBATCH --ntasks=1\n#SBATCH --cpus-per-task=2\n#SBATCH --mem=4000M\n',
  );
  expect(sharded).toContain('--dependency=afterok:ID_OF_STAGE1');
  const whole = scripts('plain.vcf.gz', '--sbatch', '--mem-per-cpu=1G');
  expect(whole.match(/^#(!|SBATCH --(array|mem))/gm)).toEqual(['#!']);
  expect(statSync(space.env.XDG_STATE_HOME, { throwIfNoEntry: false })).toBeUndefined();
  expect(slurmStates(space)).toEqual([]);
});
