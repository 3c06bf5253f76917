/** Where a run happens: in this process, in the background or on Slurm. */

import type { Command } from 'commander';
import { usageError } from '../core/errors.ts';
import { forTerminal } from '../core/text/escape.ts';
import type { SlurmChoices } from '../framework/background/job.ts';
import { slurmParameters } from '../framework/background/parameters.ts';
import { flagOf, resolveValues } from '../framework/parameters.ts';
import { withPipesSaved } from '../framework/piped-files.ts';
import { toolNamed } from '../framework/registry.ts';
import type { RunRequest } from '../framework/tool.ts';
import { optionFor } from './flags.ts';
import { type DisplayFlags, runInForeground } from './foreground.ts';

export interface RunFlags extends DisplayFlags {
  detach?: boolean;
  slurm?: boolean;
  shards?: string;
  sbatch?: string;
  wait?: boolean;
  dryRun?: boolean;
}

export function addPlaceFlags(command: Command): Command {
  return command
    .optionsGroup('Away from the terminal:')
    .option('--detach', 'Start in the background and print the ID for peas jobs.')
    .option('--slurm', 'Submit to Slurm and print the ID for peas jobs.')
    .addOption(optionFor('shards', slurmParameters.shards))
    .addOption(optionFor('sbatch', slurmParameters.sbatch))
    .option('--wait', 'Follow the job and print its summary. Ctrl-C leaves it running.')
    .option('--dry-run', 'Print the Slurm scripts and submit nothing.');
}

export function checkPlace(flags: RunFlags): void {
  const forSlurm = (['shards', 'sbatch', 'dryRun'] as const).find((key) => flags[key] !== undefined);
  if (flags.slurm && flags.detach) throw usageError('Give --detach or --slurm, not both.');
  if (forSlurm && !flags.slurm) throw usageError(`${flagOf(forSlurm)} needs --slurm.`);
  if (flags.wait && !flags.slurm && !flags.detach) throw usageError('--wait needs --slurm or --detach.');
}

/** Returns the ID of the job, if the run is one. */
async function start(request: RunRequest, flags: RunFlags): Promise<string | undefined> {
  if (!flags.detach && !flags.slurm) return void (await runInForeground(request, flags));
  const { previewSubmission, startJob } = await import('../framework/background/jobs.ts');
  const choices = resolveValues(slurmParameters, { shards: flags.shards, sbatch: flags.sbatch }) as SlurmChoices;
  if (flags.dryRun) return void process.stdout.write(await previewSubmission(request, choices));
  return startJob(request, flags.slurm ? { on: 'slurm', ...choices } : { on: 'local' });
}

export async function runAsAsked(request: RunRequest, flags: RunFlags): Promise<void> {
  checkPlace(flags);
  const announce = (message: string): void => void (flags.quiet || process.stderr.write(`${forTerminal(message)}\n`));
  const tool = await toolNamed(request.tool);
  const id = await withPipesSaved(tool, request, { keep: !flags.dryRun, announce }, (saved) => start(saved, flags));
  if (id) await (await import('./follow-job.ts')).announceJob(id, flags);
}
