import { truncateSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sbatchWords } from '../../../src/jobs/slurm/commands.ts';
import { PartialWriter, readPartial } from '../../../src/jobs/slurm/partials.ts';
import { workspace } from '../../support/workspace.ts';

test('results come back as they went, each array in a buffer of its own', () => {
  const space = workspace();
  const shared = new Uint32Array(new SharedArrayBuffer(1 << 17)).fill(7);
  const small = Float64Array.of(0, Number.NaN, -0, 0.1).subarray(1);
  const large = new Uint8Array(100_000).fill(3).subarray(1);
  const writer = new PartialWriter(space.path('part'));
  writer.write({ shared, again: shared, small, large, byName: new Map([['a', [1n, undefined]]]) });
  writer.write('last');
  expect(space.exists('part')).toBe(false);
  writer.finish();
  writer.close();

  const [first, last] = readPartial(space.path('part'));
  expect(first.byName).toEqual(new Map([['a', [1n, undefined]]]));
  expect([...first.small]).toEqual([Number.NaN, -0, 0.1]);
  expect(first.small.buffer.byteLength).toBe(24);
  expect(Buffer.compare(first.large, large)).toBe(0);
  expect(first.shared.reduce((sum, value) => sum + value)).toBe(7 << 15);
  expect(first.again).toBe(first.shared);
  expect(last).toBe('last');

  truncateSync(space.path('part'), 5000);
  expect(() => readPartial(space.path('part')).next()).toThrow('cut off');
});

test("the user's options are split as a shell would, and cannot take over the job's own", () => {
  expect(sbatchWords(` -p short  --comment="it's $HOME" '--mem=2G' `)).toEqual([
    '-p',
    'short',
    "--comment=it's $HOME",
    '--mem=2G',
  ]);
  expect(() => sbatchWords('--comment="open')).toThrow('a quote is not closed');
  expect(() => sbatchWords('-t 5 --array=1-3')).toThrow('could not follow a job with --array');
  expect(() => sbatchWords('short')).toThrow('give options of sbatch');
});

test.for([
  ['--job=x', '--job-name'],
  ['--quiet', '--quiet'],
  ['--qui', '--quiet'],
  ['-HQ', '-Q'],
  ['--arr 1-3', '--array'],
])('--sbatch %s is refused as %s', ([text, option]) => {
  expect(() => sbatchWords(`--time=5 ${text}`)).toThrow(`with ${option}. Leave it out.`);
  expect(sbatchWords('--qos=long --wait-all-nodes=1 --exclusive -H')).toHaveLength(4);
});
