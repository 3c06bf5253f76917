import type { Command } from 'commander';
import type { Values } from '../../framework/parameters.ts';
import { runParameters } from '../../framework/run-parameters.ts';
import { optionFor } from '../flags.ts';
import { addDisplayFlags, printWarning } from '../foreground.ts';
import { addPlaceFlags, type RunFlags, runAsAsked } from '../run-place.ts';

export default function addRerun(program: Command): void {
  const command = program
    .command('rerun')
    .description('Repeat a run from its record, if its inputs are unchanged.')
    .usage('FILE.run.json [flags]')
    .argument('<FILE>')
    .addOption(optionFor('out', { ...runParameters.out, absent: 'that of the first run' }))
    .addOption(optionFor('force', runParameters.force))
    .addOption(optionFor('threads', runParameters.threads))
    .addOption(optionFor('memory', runParameters.memory))
    .addHelpText('after', '\nExample:\n  peas rerun out/pops.pop-dist.run.json --out again/pops');
  addPlaceFlags(addDisplayFlags(command)).action(async (file: string, flags: Values & RunFlags) => {
    const { requestToRepeat } = await import('../../framework/rerun.ts');
    const { out, force, threads, memory } = flags;
    await runAsAsked(requestToRepeat(file, { out, force, threads, memory }, printWarning), flags);
  });
}
