import type { Command } from 'commander';
import { addDisplayFlags, type DisplayFlags } from '../foreground.ts';

export async function showStatus(place: string, flags: DisplayFlags): Promise<void> {
  const project = await (await import('../../project/file/read.ts')).readProject(place);
  const { projectStatus } = await import('../../project/status.ts');
  (await import('../project-report.ts')).printStatus(project, projectStatus(project), flags);
}

export default function addStatus(program: Command): void {
  const command = program
    .command('status')
    .helpGroup('Projects:')
    .description("Show each step's state, and its warnings.")
    .usage('[DIR] [flags]')
    .argument('[DIR]');
  addDisplayFlags(command).action((place: string | undefined, flags: DisplayFlags) => showStatus(place ?? '.', flags));
}
