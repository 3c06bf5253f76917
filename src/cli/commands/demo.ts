import type { Command } from 'commander';
import { demoRequest } from '../../framework/demo.ts';
import { addDisplayFlags, type DisplayFlags, runInForeground } from '../foreground.ts';
import { hasTerminal, openWorkbench } from '../workbench.ts';

export default function addDemo(program: Command): void {
  const command = program.command('demo').description('A guided study of the bundled sample, in peas-demo/.');
  addDisplayFlags(command).action(async (flags: DisplayFlags) => {
    const guided = hasTerminal() && !flags.json && !flags.quiet;
    if (guided) await openWorkbench({ files: [], ascii: flags.ascii === true, demo: true });
    else await runInForeground(demoRequest(), flags);
  });
}
