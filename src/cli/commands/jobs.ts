import type { Command } from 'commander';
import { runError, usageError } from '../../core/errors.ts';
import { quoted } from '../../core/text/phrases.ts';
import { addDisplayFlags } from '../foreground.ts';
import type { RunFlags } from '../run-place.ts';

const HELP = `
Actions:
  wait ID    Follow the job, then print its summary or its error.
  cancel ID  Stop the job and remove its temporary files.
  retry ID   Start a failed or cancelled job again; on Slurm, only its unfinished shards.

Example:
  peas jobs retry 12 --sbatch "--time=8:00:00"`;

async function cancel(id: string, flags: RunFlags): Promise<void> {
  const job = await (await import('../../framework/background/jobs.ts')).cancelJob(id);
  if (job.state === 'done') throw runError(`Job ${id} is done already.`);
  const outcome = job.state === 'cancelled' ? 'is cancelled' : 'is asked to stop on its host';
  if (flags.json) process.stdout.write(`${JSON.stringify((await import('../follow-job.ts')).jobJson(job))}\n`);
  else if (!flags.quiet) process.stdout.write(`Job ${id} ${outcome}.\n`);
}

async function retry(id: string, flags: RunFlags): Promise<void> {
  await (await import('../../framework/background/jobs.ts')).retryJob(id, flags.sbatch);
  await (await import('../follow-job.ts')).announceJob(id, flags);
}

async function wait(id: string, flags: RunFlags): Promise<void> {
  await (await import('../follow-job.ts')).followJob(id, flags);
}

const ACTIONS = new Map(Object.entries({ wait, cancel, retry }));

export default function addJobs(program: Command): void {
  const command = program
    .command('jobs')
    .description('List and control background and Slurm jobs.')
    .usage('[wait|cancel|retry ID] [flags]')
    .argument('[ACTION]')
    .argument('[ID]')
    .option('--sbatch <OPTIONS>', 'With retry: further options for sbatch, such as more time or memory.')
    .option('--wait', 'With retry: follow the job.')
    .addHelpText('after', HELP);
  addDisplayFlags(command).action(async (name: string | undefined, id: string | undefined, flags: RunFlags) => {
    if (name !== 'retry' && (flags.sbatch !== undefined || flags.wait)) {
      throw usageError('--sbatch and --wait go with peas jobs retry ID.');
    }
    if (name === undefined) return (await import('../follow-job.ts')).printJobs(flags.json);
    const action = ACTIONS.get(name);
    if (!action) throw usageError(`${quoted(name)} is not one of wait, cancel, retry.`);
    if (id === undefined) throw usageError(`Which job? Give its ID, as in peas jobs ${name} 1.`);
    await action(id, flags);
  });
}
