import { spawn } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { VERSION } from '../../../src/core/installation.ts';
import { isActive } from '../../../src/framework/background/job.ts';
import {
  cancelJob,
  forgetOldJobs,
  listJobs,
  readJob,
  readJobReport,
  startJob,
} from '../../../src/framework/background/jobs.ts';
import { identityOf, livenessOf } from '../../../src/jobs/process-identity.ts';
import { contentsOf, copySample, PATIENTLY, pausePoint, RECORDS, startPeas, withFault } from '../../support/faults.ts';
import { needs } from '../../support/programs.ts';
import { runIn } from '../../support/run.ts';
import { PEAS, ROOT, workspace } from '../../support/workspace.ts';

const STATS = ['stats', 'in.vcf.gz', '--out', 'out/run'];

function jobSpace() {
  const space = workspace();
  copySample(space);
  vi.stubEnv('XDG_STATE_HOME', space.env.XDG_STATE_HOME);
  onTestFinished(() => void vi.unstubAllEnvs());
  return space;
}

/** With the jobs of test/stored: 1 is done, 2 was running on node7, 3 lost a shard on Slurm. */
function storedSpace() {
  const space = jobSpace();
  cpSync(join(ROOT, 'test/stored/jobs-v1'), space.path('../state/peas/jobs'), { recursive: true });
  return space;
}

function edit(space, file, change) {
  const path = `../state/peas/jobs/${file}`;
  space.write(path, JSON.stringify({ ...JSON.parse(space.read(path)), ...change }));
}

async function untilEnded(id) {
  await vi.waitFor(async () => expect(isActive(await readJob(id))).toBe(false), PATIENTLY);
  return readJob(id);
}

/** Starts job 1 and returns when it stands in mid-write. */
async function heldJob(space) {
  const pause = pausePoint(space);
  expect(await startPeas(space, [...STATS, '--detach'], { fault: pause.fault }).ended).toMatchObject({ stdout: '1\n' });
  return { pid: await pause.reached(), release: pause.release };
}

test('a job goes on when its terminal is closed, and the next login finds the result', async (context) => {
  needs(context, 'tmux');
  const space = jobSpace();
  const pause = pausePoint(space);
  const tmux = (...words) => space.peer('tmux', ['-S', '../tmux', ...words], { env: withFault(space, pause.fault) });
  tmux('-f', '/dev/null', 'new-session', '-d', process.execPath, PEAS, ...STATS, '--detach', '--wait');
  const follower = identityOf(Number(tmux('list-panes', '-F', '#{pane_pid}').stdout));
  await pause.reached().finally(() => tmux('kill-server'));
  await vi.waitFor(() => expect(livenessOf(follower)).toBe('dead'), PATIENTLY);
  expect(space.json('jobs')).toMatchObject([{ id: '1', tool: 'stats', state: 'running', out: 'out/run' }]);

  pause.release();
  expect(space.json('jobs', 'wait', 1)).toMatchObject({ tool: 'stats', samples: 120, snps: 2000 });
  await runIn(space, 'stats', 'in.vcf.gz', { out: 'local/run' });
  expect(contentsOf(space, 'out', RECORDS)).toEqual(contentsOf(space, 'local', RECORDS));
  expect(await readJob('1')).toMatchObject({ state: 'done', fraction: 1 });
});

test('a run under nohup ignores the hang-up', async () => {
  const space = jobSpace();
  expect(await startPeas(space, STATS, { fault: 'signal:SIGHUP', wrapper: ['nohup'] }).ended).toMatchObject({
    status: 0,
  });
});

test('a job whose process died shows as failed, and a retry finishes it with its seed', async () => {
  const space = jobSpace();
  process.kill((await heldJob(space)).pid, 'SIGKILL');
  const { state, failure, request } = await untilEnded('1');
  expect([state, failure.problem]).toEqual(['failed', expect.stringContaining('died without a message')]);
  expect(space.json('jobs', 'retry', 1, '--wait').seed).toBe(request.values.seed);
  expect(space.list('out')).toEqual(
    ['diversity.tsv', 'samples.tsv', 'snps.tsv', 'stats.log', 'stats.run.json'].map((name) => `run.${name}`),
  );
  expect(space.attempt('jobs', 'retry', 1).stderr).toBe('peas: Job 1 is done, so there is nothing to retry.\n');
});

test('a cancel ends even a process that does not answer, and clears up after it', async () => {
  const space = jobSpace();
  const owner = identityOf((await heldJob(space)).pid);
  expect(await cancelJob('1')).toMatchObject({ state: 'cancelled' });
  expect(livenessOf(owner)).toBe('dead');
  expect(space.list('out')).toEqual([]);
  expect(space.attempt('jobs', 'wait', 1)).toMatchObject({ status: 1, stderr: 'peas: Job 1 was cancelled.\n' });
});

test('a job stops by itself when it finds that it is cancelled, as one on another host must', async () => {
  const space = jobSpace();
  const { release } = await heldJob(space);
  space.write('../state/peas/jobs/1/1/cancel', '');
  release();
  expect(await untilEnded('1')).toMatchObject({ state: 'cancelled' });
  expect(space.exists('out')).toBe(false);
});

test('a process ID from another host is never signalled, and its job is alive while it gives signs of life', async () => {
  const space = storedSpace();
  const bystander = spawn('sleep', ['300']);
  onTestFinished(() => void bystander.kill());
  const identity = identityOf(bystander.pid);
  expect(await readJob('2')).toMatchObject({ state: 'failed' });
  edit(space, '2/1/run.json', { process: { ...identity, host: 'node7' }, updated: Date.now() });
  expect(await cancelJob('2')).toMatchObject({ state: 'running' });
  expect(space.exists('../state/peas/jobs/2/1/cancel')).toBe(true);
  expect(livenessOf(identity)).toBe('alive');
});

test('bad data fails the job with the message of a foreground run; what is known at once is refused at once', async () => {
  const space = jobSpace();
  space.write('bad.vcf', '##fileformat=VCFv4.2\n');
  const direct = space.attempt('stats', 'bad.vcf', '--quiet');
  expect(space.attempt('stats', 'bad.vcf', '--quiet', '--detach', '--wait')).toMatchObject({
    status: 1,
    stderr: direct.stderr,
  });
  space.write('run.snps.tsv', '');
  const request = { tool: 'stats', inputs: ['in.vcf.gz'], values: { out: space.path('run') } };
  await expect(startJob(request, { on: 'local' })).rejects.toThrow('already exists');
  expect(await listJobs()).toHaveLength(1);
  expect(space.attempt('stats', 'in.vcf.gz', '--shards', 2)).toMatchObject({
    status: 2,
    stderr: 'peas: --shards needs --slurm.\n',
  });
  await expect(readJob('../1')).rejects.toThrow('There is no job');
});

test('each job of a chain starts the next, and says so when it cannot', async () => {
  const space = jobSpace();
  const step = (tool, input, values) => ({
    tool,
    inputs: [space.path(input)],
    values: { ...values, out: space.path('run') },
  });
  const stats = step('stats', 'run.bed');
  const first = await untilEnded(
    await startJob(step('convert', 'in.vcf.gz', { to: 'bed' }), { on: 'local' }, [stats, stats]),
  );
  const second = await untilEnded(first.next);
  expect(second).toMatchObject({ state: 'done', next: undefined });
  expect(await readJobReport(second.id)).toMatchObject({
    facts: { snps: 2000 },
    warnings: [expect.stringMatching(/^The next step, stats, could not start: .* already exist/)],
  });
});

test('the shards of a stage that the tool turns out not to have write nothing, and only the first does any work', async () => {
  const space = storedSpace();
  space.write('.peas-shards-x/.keep', '');
  const slurm = {
    asked: {},
    stages: 2,
    shards: 2,
    cpus: 1,
    megabytes: 1,
    folder: space.path('.peas-shards-x'),
    inputs: [],
  };
  const request = { tool: 'stats', inputs: ['in.vcf.gz'], values: { out: 'out/run' } };
  edit(space, '3/job.json', { peasVersion: VERSION, directory: space.dir, request, slurm });
  const attempt = space.path('../state/peas/jobs/3/1');
  for (const share of [
    [1, 1],
    [1, 2],
    [2, 1],
    [2, 2],
  ])
    space.peas('run-job', attempt, ...share);
  expect([1, 2].map((shard) => JSON.parse(space.read(`${attempt}/stage2-shard${shard}.json`)).stage)).toEqual([
    'Finishing',
    'Starting',
  ]);
  expect(space.exists('out')).toBe(false);
  space.peas('run-job', attempt);
  expect(space.table('out/run.snps.tsv')).toHaveLength(2000);
});

test('jobs stored in format 1 open', async () => {
  const space = storedSpace();
  expect(space.json('jobs')).toMatchObject([
    { id: '1', tool: 'pop-dist', state: 'done', progress: 1, out: 'pops' },
    { id: '2', tool: 'stats', state: 'failed', error: expect.stringContaining('on node7 died') },
    { id: '3', tool: 'stats', state: 'failed', error: expect.stringMatching(/^Shard 1 of 1 ran out of time/) },
  ]);
  expect(space.peas('jobs', 'wait', 1).stdout).toContain('/home/ada/hapmap/pops.fst.tsv');
  expect(space.peas('jobs').stdout).toMatch(/^ID +Tool +On +State .*\n1 +pop-dist +local +done /);
});

test('a damaged or newer record is named, and hides no other job', async () => {
  const space = storedSpace();
  edit(space, '1/job.json', { formatVersion: 2 });
  edit(space, '2/1/run.json', { fraction: 'half' });
  const problems = [];
  expect(await listJobs(({ message }) => problems.push(message))).toMatchObject([{ id: '3' }]);
  expect(problems).toEqual([
    expect.stringMatching(/2\/1\/run.json: this is not the status of a job: "fraction" is missing or wrong/),
    expect.stringMatching(/1\/job.json: its format is version 2, .* Use a newer/),
  ]);
});

test('only the records of the newest 200 jobs and of those still active are kept', async () => {
  const space = storedSpace();
  edit(space, '2/1/run.json', { updated: Date.now() });
  for (let id = 4; id <= 202; id++) space.write(`../state/peas/jobs/${id}/job.json`, '');
  await forgetOldJobs();
  expect([1, 2, 3].map((id) => space.exists(`../state/peas/jobs/${id}`))).toEqual([false, true, true]);
});
