import type { Command } from 'commander';
import { inputParameters } from '../../framework/input-parameters.ts';
import { flagOf, type Values } from '../../framework/parameters.ts';
import { runParameters } from '../../framework/run-parameters.ts';
import { NAMING_FLAGS, readNaming } from '../../project/data/naming-flags.ts';
import { setParameters, setsDefinition } from '../../project/data/parameters.ts';
import { addFlags } from '../flags.ts';
import { addDisplayFlags, type DisplayFlags, inForeground } from '../foreground.ts';
import { printReport } from '../report.ts';

const { out: _, ...running } = runParameters;

const HELP = `
Any tool takes DIR/all.set, DIR/common.set or DIR/unlinked.set as its input.

Example:
  peas ${setsDefinition.example}
  peas pca sets/unlinked.set`;

export default function addSets(program: Command): void {
  const command = program
    .command(setsDefinition.name)
    .helpGroup('Projects:')
    .description('The first step of peas run alone: filter into sets of SNPs.')
    .usage('INPUT... [flags]')
    .allowExcessArguments()
    .option('--dir <DIR>', 'The folder to write. Default: peas-sets.')
    .addHelpText('after', HELP);
  addFlags(command, 'Filters:', setParameters);
  command.optionsGroup('Samples and populations, each as often as needed:');
  for (const [key, [value, help]] of Object.entries(NAMING_FLAGS))
    command.option(`${flagOf(key)} <${value}>`, help, (text: string, earlier: string[] = []) => [...earlier, text]);
  addFlags(command, 'Choosing and reading data:', inputParameters);
  addFlags(command, 'Running:', running);
  addDisplayFlags(command).action(async (flags: Values & DisplayFlags & { dir?: string }) => {
    const { makeSets } = await import('../../project/data/make-sets.ts');
    const keys = Object.keys({ ...setParameters, ...inputParameters, ...running });
    const request = {
      inputs: command.args,
      values: Object.fromEntries(keys.map((key) => [key, flags[key]])),
      ...readNaming(flags as never),
    };
    const { report } = await inForeground(flags, (options) => makeSets(request, flags.dir ?? 'peas-sets', options));
    await printReport(report, flags);
  });
}
