import { expect, test } from 'vitest';
import { contentsOf, copySample, pausePoint, RECORDS, startPeas } from '../support/faults.ts';
import { runIn } from '../support/run.ts';
import { PEAS, workspace } from '../support/workspace.ts';

const limitedTo = (gigabytes) => ['bash', '-c', `ulimit -v ${gigabytes * 2 ** 20}; exec "$@"`, 'bash'];

test.for([2, 8])('under ulimit -v of %d GB, a run on 16 threads gives the usual results', async (gigabytes) => {
  const space = workspace();
  copySample(space);
  const words = ['ind-dist', 'in.vcf.gz', '--bootstrap', 40, '--seed', 1, '--threads', 16, '--out', 'limited/run'];
  expect(await startPeas(space, words, { wrapper: limitedTo(gigabytes) }).ended).toMatchObject({ status: 0 });
  await runIn(space, 'ind-dist', 'in.vcf.gz', { bootstrap: 40, seed: 1, out: 'free/run' });
  expect(contentsOf(space, 'limited', RECORDS)).toEqual(contentsOf(space, 'free', RECORDS));
});

test('under ulimit -v, a list may still come from a pipe, and a signal still stops the run', async () => {
  const space = workspace();
  copySample(space);
  const piped = `ulimit -v 4000000; "$0" "$1" info in.vcf.gz --keep <(tail -n 7 pops.tsv) --json`;
  expect(JSON.parse(space.peer('bash', ['-c', piped, process.execPath, PEAS]).stdout).samples).toBe(7);

  const pause = pausePoint(space);
  const { child, ended } = startPeas(space, ['convert', 'in.vcf.gz', '--to', 'vcf'], {
    wrapper: limitedTo(4),
    fault: pause.fault,
  });
  const worker = await pause.reached();
  child.kill('SIGTERM');
  await expect.poll(() => space.read(`/proc/${child.pid}/status`)).toMatch(/ShdPnd:\s+0+\n/);
  await new Promise((resolve) => setTimeout(resolve, 1000));
  pause.release();
  expect(worker).not.toBe(child.pid);
  expect(await ended).toMatchObject({ status: 130 });
  expect(space.list()).toEqual(['in.vcf.gz', 'pops.tsv']);
});

test.for(['16.20.2', '18.19.0'])('Node %s is told which version is needed', (version) => {
  const space = workspace();
  space.write('old.cjs', `Object.defineProperty(process.versions, 'node', { value: '${version}' });`);
  expect(() => space.peer(process.execPath, ['--require', './old.cjs', PEAS, 'demo'])).toThrow(
    `peas: Node 20 or later is needed, and this is Node ${version}.`,
  );
});
