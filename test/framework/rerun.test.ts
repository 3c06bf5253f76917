import { copyFileSync, mkdirSync, renameSync, rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checkUnchanged, fingerprintOf } from '../../src/jobs/fingerprint.ts';
import { contentsOf, copySample, RECORDS } from '../support/faults.ts';
import { CEU, PEAS, ROOT, workspace, YRI } from '../support/workspace.ts';

test('rerun repeats a bootstrap whose seed was drawn, from another folder and on other threads', () => {
  const space = workspace();
  copySample(space);
  const words = ['pop-dist', 'in.vcf.gz', '--pops', 'pops.tsv', '--bootstrap', 20, '--block-kb', 'auto'];
  space.peas(...words, '--out', 'first/run', '--threads', 1);
  const first = contentsOf(space, 'first', RECORDS);
  mkdirSync(space.path('elsewhere'));
  const rerun = [PEAS, 'rerun', '../first/run.pop-dist.run.json', '--out', 'run', '--threads', 3];
  space.peer(process.execPath, rerun, { cwd: space.path('elsewhere') });
  expect(contentsOf(space, 'elsewhere', RECORDS)).toEqual(first);
  space.peas(...words, '--out', 'other/run');
  expect(contentsOf(space, 'other')['run.fst.boot.phy']).not.toBe(first['run.fst.boot.phy']);
});

test('rerun does not inherit --force, and refuses a changed or missing input', () => {
  const space = workspace();
  copySample(space);
  space.peas('stats', 'in.vcf.gz', '--pops', 'pops.tsv', '--force');
  const rerun = (...words) => space.attempt('rerun', 'peas-stats.stats.run.json', ...words);
  expect(rerun()).toMatchObject({ status: 1, stderr: expect.stringContaining('already exist') });
  space.write('pops.tsv', space.read('pops.tsv').replace('pop1', 'pop2'));
  expect(rerun('--force')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^peas: pops.tsv: this input has changed/),
  });
  rmSync(space.path('pops.tsv'));
  expect(rerun('--force').stderr).toMatch(/^peas: pops.tsv: this input is gone/);
  expect(space.attempt('rerun', 'peas-stats.stats.log')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('this is not a run record'),
  });
});

test('a record of format 1 runs again after its project has moved', () => {
  const space = workspace();
  mkdirSync(space.path('moved'));
  for (const [from, to] of [
    [CEU, 'CEU.txt'],
    [YRI, 'YRI.txt'],
    [join(ROOT, 'test/stored/run-record-v1.json'), 'pops.pop-dist.run.json'],
  ]) {
    copyFileSync(from, space.path(`moved/${to}`));
  }
  expect(space.json('rerun', 'moved/pops.pop-dist.run.json', '--force')).toMatchObject({
    seed: 7,
    bootstrap: { replicates: 10 },
  });
  renameSync(space.path('moved/pops.fst.boot.phy'), space.path('rerun.phy'));
  space.peas('pop-dist', CEU, YRI, '--measure', 'fst', '--bootstrap', 10, '--seed', 7, '--out', 'direct');
  expect(space.read('rerun.phy')).toBe(space.read('direct.fst.boot.phy'));
});

test('a small file is judged by its content, and a large one also by its date', () => {
  const space = workspace();
  const [small, large] = [1000, 9e6].map((size) =>
    fingerprintOf(space.path(space.write(`${size}`, Buffer.alloc(size)))),
  );
  for (const { path } of [small, large]) utimesSync(path, 1, 1);
  expect(() => checkUnchanged(small, 'then.')).not.toThrow();
  expect(() => checkUnchanged(large, 'then.')).toThrow('going by its date, this input has changed');
});
