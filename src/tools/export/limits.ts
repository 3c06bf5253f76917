import { dataError, usageError } from '../../core/errors.ts';
import { quoted } from '../../core/text/phrases.ts';
import { inputParameters } from '../../framework/input-parameters.ts';
import type { Values } from '../../framework/parameters.ts';
import { toolNamed } from '../../framework/registry.ts';
import { commandLine } from '../../framework/request.ts';
import type { ToolContext } from '../../framework/tool.ts';
import { stemOf } from './layout.ts';
import type { Cohort, Refusal, Target } from './target.ts';

/** Room for the longest ending and for what --split-pops adds. */
const ENDING_LENGTH = 100;

export function checkPrefix({ program, longestFileName }: Target, prefix: string): void {
  const stem = stemOf({ prefix });
  if (!longestFileName || (/^(?!-)[\w.+=,@-]*$/.test(stem) && stem.length + ENDING_LENGTH <= longestFileName)) return;
  const rule = `use letters, digits and . _ - only, and at most ${longestFileName - ENDING_LENGTH} of them`;
  throw usageError(
    `${program}'s parameter file cannot name files that start with ${quoted(stem)}. In the last part of --out, ${rule}.`,
    {
      parameter: 'out',
    },
  );
}

/** The commands that would make the data fit, with this run's inputs and choices. */
async function remedy(
  context: ToolContext,
  values: Values,
  cohort: Cohort,
  { mostSnps, mostSamples }: Refusal,
): Promise<string> {
  const choices = Object.fromEntries(Object.keys(inputParameters).map((key) => [key, values[key]]));
  const command = async (tool: string, own: Values): Promise<string> =>
    commandLine(await toolNamed(tool), { tool, inputs: context.inputs, values: { ...choices, ...own, out: 'fewer' } });
  if (mostSnps) {
    return ` Draw that many with: ${await command('sample', { count: mostSnps })}; or thin by LD with: ${await command('prune', {})}`;
  }
  if (!mostSamples) return '';
  const perPop = Math.max(1, Math.floor(mostSamples / cohort.populations.length));
  return ` Draw fewer samples with: ${await command('sample', { perPop })}`;
}

export async function checkLimits(
  context: ToolContext,
  values: Values,
  target: Target,
  cohort: Cohort,
  snpCount: number,
): Promise<void> {
  const refusal = target.refuse?.(cohort, snpCount);
  if (refusal) throw dataError(refusal.problem + (await remedy(context, values, cohort, refusal)));
}
