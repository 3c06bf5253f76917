/** What differs from site to site. Each test starts a real Slurm of its own, configured for its case. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import { forShell } from '../../../src/core/text/escape.ts';
import { copySample, withFault } from '../../support/faults.ts';
import { PEAS, ROOT, workspace } from '../../support/workspace.ts';

beforeEach((context) => {
  if (process.env.WITH_SLURM_INSIDE) return;
  if (process.env.PEAS_NO_SKIPS) throw new Error('Slurm is not running');
  context.skip('skipped: needs Slurm; run scripts/with-slurm npm test');
});

/** Runs a script beside a new Slurm, and returns all that it printed. `await COMMAND` repeats it until it succeeds. */
async function onCluster(space, settings, script, fault = '') {
  copySample(space);
  const prelude = `exec 2>&1; peas() { ${forShell(process.execPath)} ${forShell(PEAS)} "$@"; }
    await() { for _ in $(seq 300); do eval "$1" && return; sleep 0.5; done; echo "never: $1"; exit 1; }`;
  const env = { ...withFault(space, fault), WITH_SLURM_INSIDE: '', ...settings };
  const child = spawn(join(ROOT, 'scripts/with-slurm'), ['bash', '-c', `${prelude}\n${script}`], {
    cwd: space.dir,
    env,
  });
  let printed = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (printed += text));
  await once(child, 'close');
  return printed;
}

test('where nodes state no memory, none is asked for, and the run succeeds', async () => {
  const space = workspace();
  const run = 'peas convert in.vcf.gz --to bed --slurm --wait';
  const printed = await onCluster(space, { WITH_SLURM_MEMORY: '' }, `${run} --out a; ${run} --out b --memory 900`);
  expect(printed.match(/as one job, with 1 CPU\./g)).toHaveLength(2);
  expect(space.bytes('a.bed')).toEqual(space.bytes('b.bed'));
  expect(space.read('../state/peas/jobs/1/1/run.sh')).not.toContain('--mem');
});

test('a job that can never start says why, and SBATCH_PARTITION sizes the request', async () => {
  const more = 'PartitionName=empty Default=YES State=UP\nPartitionName=short Nodes=localhost MaxTime=5 State=UP';
  const printed = await onCluster(
    workspace(),
    { WITH_SLURM_MORE: more, WITH_SLURM_MEMORY: 'RealMemory=600' },
    `peas info in.vcf.gz --slurm --dry-run
     SBATCH_PARTITION=main peas info in.vcf.gz --slurm --dry-run
     peas stats in.vcf.gz --slurm --sbatch "--partition=short --time=2:00:00"
     await 'peas jobs --json | grep PartitionTimeLimit'`,
  );
  // (1,024 + 256) / 0.75 where no node is known, and otherwise all that the node has.
  expect(printed.match(/--mem=\d+M/g)).toEqual(['--mem=1707M', '--mem=600M']);
  expect(printed).toContain('Waiting in Slurm (PartitionTimeLimit): it asks for more time than is allowed');
});

test('a time-out is named even after Slurm has forgotten the job', { timeout: 300_000 }, async () => {
  const space = workspace();
  const printed = await onCluster(
    space,
    { WITH_SLURM_MORE: 'MinJobAge=2\nKillWait=1' },
    `peas convert in.vcf.gz --to vcf --slurm --sbatch --time=10
     await 'test -s ../paused'
     scontrol update JobId=1 EndTime=now+1
     await '[ -z "$(squeue --noheader --states=all)" ]'
     peas jobs wait 1 --quiet`,
    `pause:${space.path('../paused')}`,
  );
  expect(printed).toContain('The Slurm job ran out of time');
});

test("a submission whose ID is lost leaves nothing queued, and the login node's limit stays there", async () => {
  const space = workspace();
  chmodSync(space.path(space.write('bin/sbatch', '#!/bin/sh\nexec /usr/bin/sbatch --quiet "$@"\n')), 0o755);
  // Node reads this file as it starts, in the job too.
  space.write(
    'limit.cjs',
    `const fs = require('fs'); if (process.env.SLURM_JOB_ID) fs.writeFileSync('limits', fs.readFileSync('/proc/self/limits'));`,
  );
  const printed = await onCluster(
    space,
    {},
    `PATH=$PWD/bin:$PATH peas stats in.vcf.gz --slurm --sbatch --hold
     echo "states: $(squeue --noheader --states=all --format=%T | sort -u)"
     ulimit -v 4000000
     NODE_OPTIONS="--require $PWD/limit.cjs" peas info in.vcf.gz --slurm --wait --quiet`,
  );
  expect(printed).toMatch(/sbatch gave no job ID.*\nstates: CANCELLED\n$/);
  expect(space.read('../state/peas/jobs/1/1/limits')).toMatch(/Max address space +unlimited/);
});

test('--detach inside an allocation warns that the job ends with it', async () => {
  const printed = await onCluster(
    workspace(),
    {},
    `export -f peas; salloc --quiet bash -c 'peas info in.vcf.gz --detach; peas jobs wait 1 --quiet'
     echo outside; peas info in.vcf.gz --detach; peas jobs wait 2 --quiet`,
  );
  expect(printed.split('outside').map((part) => /Warning: .*allocation 1.*ends with it/.test(part))).toEqual([
    true,
    false,
  ]);
});
