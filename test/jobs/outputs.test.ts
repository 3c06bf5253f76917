import { spawnSync } from 'node:child_process';
import { readdirSync, rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { withSession } from '../../src/framework/session.ts';
import { Outputs } from '../../src/jobs/outputs.ts';
import { clearAbandonedScratch } from '../../src/jobs/owned-folders.ts';
import { identityOf, identityTag } from '../../src/jobs/process-identity.ts';
import { clearAbandonedStaging } from '../../src/jobs/staging.ts';
import { contentsOf, copySample, startPeas } from '../support/faults.ts';
import { runIn } from '../support/run.ts';
import { workspace } from '../support/workspace.ts';

function staged(space, force, texts) {
  const outputs = new Outputs(space.path('out/run'), force);
  for (const [ending, text] of Object.entries(texts)) outputs.write({ ending, kind: 'other', about: '' }, text);
  return outputs;
}

const textsIn = (space) => Object.fromEntries(space.list('out').map((name) => [name, space.read(`out/${name}`)]));

test('a commit whose last move fails puts all earlier files back', async () => {
  const space = workspace();
  await staged(space, false, { '.a': 'old a', '.c': 'old c' }).commit();
  const outputs = staged(space, true, { '.a': 'new a', '.b': 'new b', '.c': 'new c' });
  rmSync(space.path(join('out', space.list('out')[0], 'new/run.c')));
  await expect(outputs.commit()).rejects.toThrow('out/run.c: no such file');
  outputs.discard();
  expect(textsIn(space)).toEqual({ 'run.a': 'old a', 'run.c': 'old c' });
});

// Moves 1 to 5 put the five earlier files aside, and 6 to 10 put the new ones in place.
test.for([3, 8])('a kill at move %i of a commit mixes no results, and the next run restores them', async (move) => {
  const space = workspace();
  copySample(space);
  await runIn(space, 'convert', 'in.vcf.gz', { to: 'bed', out: 'out/run' });
  const earlier = contentsOf(space, 'out');
  const words = ['convert', 'in.vcf.gz', '--to', 'bed', '--chr', '2', '--out', 'out/run', '--force'];
  expect((await startPeas(space, words, { fault: `kill-commit:${move}` }).ended).signal).toBe('SIGKILL');
  const visible = contentsOf(space, 'out', /^\.|\.fam$/);
  expect(new Set(Object.keys(visible).map((name) => visible[name] === earlier[name]))).toEqual(new Set([move <= 5]));

  await expect(runIn(space, 'convert', 'in.vcf.gz', { to: 'bed', out: 'out/run', force: false })).rejects.toThrow(
    'already exist',
  );
  expect(contentsOf(space, 'out')).toEqual(earlier);
});

test('of two runs that meet only at the end, the second is refused, or with --force replaces all', async () => {
  const space = workspace();
  const runs = [false, false, true].map((force, index) => staged(space, force, { [`.log${index}`]: '' }));
  // Latest first, so that none sees an earlier run at work on the same file.
  for (const index of [2, 1, 0]) runs[index].write({ ending: '.a', kind: 'other', about: '' }, `run ${index}`);
  await runs[0].commit();
  await expect(runs[1].commit()).rejects.toThrow('run.a already exists');
  runs[1].discard();
  expect(space.read('out/run.a')).toBe('run 0');
  await runs[2].commit();
  expect(textsIn(space)).toEqual({ 'run.a': 'run 2', 'run.log0': '', 'run.log2': '' });
});

test('different tools share a prefix at the same time', async () => {
  const space = workspace();
  const runs = [staged(space, false, { '.a': 'a' }), staged(space, false, { '.b': 'b' })];
  await Promise.all(runs.map((run) => run.commit()));
  expect(textsIn(space)).toEqual({ 'run.a': 'a', 'run.b': 'b' });
});

test('a commit waits for one under way on another host, but not for one long dead', async () => {
  const space = workspace();
  const journal = space.write(`out/.peas-part-${identityTag({ ...identityOf(), host: 'node7' })}-abcdef/journal`, '[]');
  const committed = staged(space, false, { '.a': 'a' }).commit();
  await new Promise(setImmediate);
  expect(space.exists('out/run.a')).toBe(false);
  utimesSync(space.path(journal), 0, 0);
  await committed;
  expect(space.read('out/run.a')).toBe('a');
});

test('a failed run takes away the folders that it made, and writes no more', () => {
  const space = workspace();
  const outputs = new Outputs(space.path('a/b/run'), false);
  outputs.write({ ending: '.x', kind: 'other', about: '' }, 'x');
  outputs.discard();
  expect(() => outputs.create({ ending: '.y', kind: 'other', about: '' })).toThrow('Interrupted');
  expect(space.list()).toEqual([]);
});

test('only a dead process of this host has its leftovers cleared', () => {
  const space = workspace();
  vi.stubEnv('TMPDIR', space.dir);
  onTestFinished(() => void vi.unstubAllEnvs());
  const alive = identityOf();
  const dead = { ...alive, pid: spawnSync('true').pid };
  const kept = [alive, { ...dead, host: 'node7' }, { ...dead, namespace: '1' }];
  const namesOf = (owner) => ['.peas-part-', 'peas-scratch-'].map((start) => `${start}${identityTag(owner)}-abcdef`);
  const reusedId = alive.birth > 0 ? [{ ...alive, birth: alive.birth - 1 }] : [];
  for (const name of [...kept, dead, ...reusedId].flatMap(namesOf)) space.write(`${name}/file`, '');
  space.write('peas-scratch-notes/file', '');
  clearAbandonedStaging(space.dir);
  clearAbandonedScratch();
  expect(space.list()).toEqual([...kept.flatMap(namesOf), 'peas-scratch-notes'].sort());
});

test('the temporary folder of a killed run is cleared by the next', async () => {
  const space = workspace();
  copySample(space);
  // A PCA stores its calls before it writes any output.
  await startPeas(space, ['pca', 'in.vcf.gz'], { fault: 'signal:SIGKILL' }).ended;
  expect(readdirSync(space.env.TMPDIR)).toEqual([expect.stringMatching(/^peas-scratch-/)]);
  space.peas('info', 'in.vcf.gz');
  expect(readdirSync(space.env.TMPDIR)).toEqual([]);
});

test('a cancel does not wait for work that never looks up', async () => {
  const cancel = new AbortController();
  const endless = withSession({}, { signal: cancel.signal }, () => new Promise(() => {}));
  cancel.abort();
  await expect(endless).rejects.toMatchObject({ failure: { kind: 'interrupted' } });
});

test('a disk that really fills up is named, and is left empty', async (context) => {
  const space = workspace();
  copySample(space);
  space.write('small/.keep', '');
  const script = 'mount -t tmpfs -o size=64k none small || exit 77; "$@"; status=$?; ls -A small; exit $status';
  const wrapper = ['unshare', '--map-root-user', '--mount', 'sh', '-c', script, 'sh'];
  if (
    spawnSync(wrapper[0], [...wrapper.slice(1), 'true'], { cwd: space.dir }).status !== 0 &&
    !process.env.PEAS_NO_SKIPS
  ) {
    context.skip('skipped: needs a mount namespace');
  }
  expect(
    await startPeas(space, ['stats', 'in.vcf.gz', '--out', 'small/a/run', '--quiet'], { wrapper }).ended,
  ).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/^peas: small\/a\/run.snps.tsv: the disk is full/),
  });
});
