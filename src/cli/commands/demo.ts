import { Argument, type Command } from 'commander';
import { demoRequest } from '../../framework/demo.ts';
import { addDisplayFlags, type DisplayFlags, inForeground, runInForeground } from '../foreground.ts';
import { hasTerminal, openWorkbench } from '../workbench.ts';
import { runAndReport } from './run.ts';

async function demo(sample: string | undefined, flags: DisplayFlags): Promise<void> {
  const guided = hasTerminal() && !flags.json && !flags.quiet;
  const start = { files: [], ascii: flags.ascii === true, demo: true };
  if (!sample) return guided ? openWorkbench(start) : runInForeground(demoRequest(), flags);
  const project = await inForeground(flags, (await import('../../project/init/wolves.ts')).createWolvesProject);
  return guided ? openWorkbench({ ...start, project: project.folder }) : runAndReport(project, {}, flags);
}

export default function addDemo(program: Command): void {
  const command = program
    .command('demo')
    .description('A guided study of the bundled sample, in peas-demo/.')
    .addArgument(
      new Argument('[SAMPLE]', 'Make a project of real wolves instead, in a new folder.').choices(['wolves']),
    );
  addDisplayFlags(command).action(demo);
}
