/** As on macOS: /proc is hidden from the product, which asks the real ps. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test, vi } from 'vitest';
import { identityOf, livenessOf, signalProcess } from '../../src/jobs/process-identity.ts';
import { needs } from '../support/programs.ts';

vi.mock('node:fs', async (original) => {
  const fs = await original();
  const hidden =
    (read) =>
    (path, ...rest) =>
      read(String(path).replace(/^\/proc\//, '/no-proc/'), ...rest);
  return {
    ...fs,
    ...Object.fromEntries(['existsSync', 'readFileSync', 'readlinkSync'].map((name) => [name, hidden(fs[name])])),
  };
});

test('without /proc, a process that only has the ID of a job is not signalled', async (context) => {
  needs(context, 'ps');
  const child = spawn('sleep', ['100']);
  onTestFinished(() => void child.kill('SIGKILL'));
  const identity = identityOf(child.pid);
  expect(Math.abs(identity.birth - Date.now() / 1000)).toBeLessThan(60);
  const earlier = { ...identity, birth: identity.birth - 3600 };
  expect([livenessOf(identity), livenessOf(earlier)]).toEqual(['alive', 'dead']);

  // Version 0.1.0 stored no start on such a system, so its jobs cannot be told from a later process.
  for (const other of [earlier, { ...identity, birth: 0 }]) signalProcess(other, 'SIGKILL');
  signalProcess(identity, 'SIGTERM');
  expect(await once(child, 'exit')).toEqual([null, 'SIGTERM']);
});
