import type { Command } from 'commander';
import { describeFailure, exitStatus, usageError } from '../../core/errors.ts';
import { forTerminal } from '../../core/text/escape.ts';
import type { SlurmChoices } from '../../framework/background/job.ts';
import { slurmParameters } from '../../framework/background/parameters.ts';
import { type Parameters, resolveValues, type Values } from '../../framework/parameters.ts';
import { runParameters } from '../../framework/run-parameters.ts';
import type { JobChoices } from '../../project/background.ts';
import type { Project } from '../../project/project.ts';
import { optionFor } from '../flags.ts';
import { addDisplayFlags, inForeground } from '../foreground.ts';
import { checkPlace, type RunFlags } from '../run-place.ts';

type Flags = RunFlags & { script?: boolean; debug?: boolean };

const parameters = {
  only: {
    kind: 'texts',
    label: 'Only steps',
    placeholder: 'NAME,...',
    help: 'Run only these steps, and what they need.',
  },
  threads: runParameters.threads,
  memory: runParameters.memory,
} as const satisfies Parameters;

async function runAway(project: Project, choices: JobChoices, flags: Flags): Promise<void> {
  const { previewProjectJob, startProjectJob } = await import('../../project/background.ts');
  const asked = resolveValues(slurmParameters, { sbatch: flags.sbatch }) as SlurmChoices;
  if (flags.dryRun) return void process.stdout.write(await previewProjectJob(project, choices, asked));
  const id = await startProjectJob(project, choices, flags.slurm ? { on: 'slurm', ...asked } : { on: 'local' });
  await (await import('../follow-job.ts')).announceJob(id, flags);
}

async function run(place: string, choices: JobChoices, flags: Flags): Promise<void> {
  checkPlace({ ...flags, dryRun: undefined });
  if (flags.script && (flags.slurm || flags.detach || flags.dryRun || flags.json))
    throw usageError('--script only prints commands, and goes with no other way of running.');
  const project = await (await import('../../project/file/read.ts')).readProject(place);
  if (flags.script)
    return void process.stdout.write((await import('../../project/script.ts')).projectScript(project, choices.only));
  if (flags.slurm || (flags.detach && !flags.dryRun)) return runAway(project, choices, flags);
  return runAndReport(project, choices, flags);
}

export async function runAndReport(project: Project, choices: JobChoices, flags: Flags): Promise<void> {
  const { printStatus } = await import('../project-report.ts');
  const { planRun, runProject } = await import('../../project/run.ts');
  if (flags.dryRun) return printStatus(project, planRun(project, choices.only), flags);
  const result = await inForeground(flags, ({ signal, onProgress }) =>
    runProject(project, { ...choices, signal, onProgress }),
  );
  printStatus(project, result, flags);
  const [failure] = result.failures;
  if (!failure) return;
  // Thrown, it would follow the steps as a second object under --json.
  process.stderr.write(`peas: ${forTerminal(describeFailure(failure))}
`);
  if (flags.debug && failure.stack)
    process.stderr.write(`${failure.stack}
`);
  process.exitCode = exitStatus(failure);
}

export default function addRun(program: Command): void {
  const command = program
    .command('run')
    .helpGroup('Projects:')
    .description('Do the steps of a project that are out of date.')
    .usage('[DIR] [flags]')
    .argument('[DIR]')
    .addHelpText('after', '\nExample:\n  peas run --only pca,ancestry');
  for (const [key, parameter] of Object.entries(parameters)) command.addOption(optionFor(key, parameter));
  command
    .option('--dry-run', 'Say what is out of date and why, and do nothing. With --slurm, print its script.')
    .option('--script', 'Print the plain commands that write the same files.')
    .option('--detach', 'Start in the background and print the ID for peas jobs.')
    .option('--slurm', 'Submit to Slurm, as one job, and print the ID for peas jobs.')
    .addOption(optionFor('sbatch', slurmParameters.sbatch))
    .option('--wait', 'Follow the job and print its summary. Ctrl-C leaves it running.');
  addDisplayFlags(command).action((place: string | undefined, flags: Flags & Values) => {
    const { only, threads, memory } = flags;
    return run(place ?? '.', resolveValues(parameters, { only, threads, memory }), flags);
  });
}
