import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { cancelJob, readJob, startJob } from '../../src/framework/background/jobs.ts';
import { ROOT } from '../support/workspace.ts';
import { enterWorkspace, openWorkbench } from './workbench.tsx';

/** Hours of work, so that it is still running whenever a test looks. */
async function startEndlessJob(out) {
  const values = { samples: 200, snps: 2_000_000_000, to: 'bed', threads: 1, out };
  const id = await startJob({ tool: 'simulate', inputs: [], values }, { on: 'local' });
  onTestFinished(() => cancelJob(id));
  return id;
}

test('a job of an earlier login shows at the start, until its results have been seen', async () => {
  const space = enterWorkspace();
  space.peas('pop-dist', 'CEU.txt', 'YRI.txt', '--measure', 'fst-wc', '--detach');
  space.peas('jobs', 'wait', '1');
  process.chdir(ROOT);
  const screen = await openWorkbench();
  await screen.accept('› pop-dist: done');
  await screen.see(/Summary.*0\.1246/s);
  await screen.press('e');
  await screen.see(new RegExp(`peas pop-dist ${space.path('CEU.txt')}.*--measure\\s+fst-wc`, 's'));
  expect((await openWorkbench()).text()).not.toContain('pop-dist: done');
});

test('a running job shows its progress, can be left for another, and can be cancelled', async () => {
  const space = enterWorkspace();
  const id = await startEndlessJob('endless');
  const screen = await openWorkbench({ files: ['CEU.txt'] });
  await screen.accept(/› simulate: running/);
  await screen.see(/░+ 0%\n.*so far/);
  await screen.press('escape');
  await screen.open('info');
  await screen.press('enter');
  await screen.see(/Summary.*1 job/s);

  await screen.press('J');
  await screen.see(/› +2 +info +done.*\n +1 +simulate +running/);
  await screen.press('down', 'c');
  await screen.accept('Cancel job 1?');
  await screen.see('Cancelled. Nothing was written.');
  expect((await readJob(id)).state).toBe('cancelled');
  expect(space.list().filter((name) => name.includes('endless'))).toEqual([]);
});

test('quitting with a job running asks whether to leave it or cancel it', async () => {
  enterWorkspace();
  const id = await startEndlessJob('endless');
  const screen = await openWorkbench();
  await screen.press('q');
  await screen.see('1 job is still running');
  await screen.press('escape');
  expect(screen.onQuit).not.toHaveBeenCalled();

  await screen.press('ctrl-c', 'enter');
  expect(screen.onQuit).toHaveBeenLastCalledWith([expect.objectContaining({ id })]);
  await screen.press('down', 'enter');
  await expect.poll(() => screen.onQuit, { timeout: 60_000 }).toHaveBeenLastCalledWith([]);
  expect((await readJob(id)).state).toBe('cancelled');
});

test('a failed job shows why, and can be tried again', async () => {
  const space = enterWorkspace();
  space.write('late.txt', 'not yet\n');
  space.peas('stats', 'late.txt', '--detach');
  const screen = await openWorkbench();
  await screen.accept('› stats: failed');
  await screen.see('! late.txt');
  space.write('late.txt', space.read('CEU.txt'));
  await screen.press('r');
  await screen.see('Summary');
});

test('jobs that 0.1.0 stored still open, and say that their files are gone', async () => {
  const space = enterWorkspace();
  cpSync(join(ROOT, 'test/stored/jobs-v1'), join(space.env.XDG_STATE_HOME, 'peas/jobs'), { recursive: true });
  const screen = await openWorkbench({ rows: 50 });
  await screen.open('job pop-dist');
  await screen.see('[Summary]');
  expect(screen.flat()).toMatch(
    /have been moved or deleted since.* CEU YRI .*To repeat peas pop-dist CEU.txt YRI.txt --measure fst/,
  );
});
