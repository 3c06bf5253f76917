import { addChanges, type Changes } from '../../core/formats/writing/changes.ts';
import { counted, grouped } from '../../core/text/phrases.ts';
import type { ToolContext } from '../../framework/tool.ts';
import { sayChanges } from '../../steps/output/genotype-output.ts';
import { describePlan } from '../../steps/output/plan.ts';
import { byDistance, byHeterozygosity, type SampleValues } from './parameters.ts';
import type { Replicate } from './replicates.ts';

/** "12 SNPs", or "10 to 14 SNPs" where the replicates differ. */
function spread(counts: number[], noun: string): string {
  const [least, most] = [Math.min, Math.max].map((pick) => counts.reduce((a, b) => pick(a, b)));
  return least === most ? counted(most, noun) : `${grouped(least)} to ${grouped(most)} ${noun}s`;
}

export function reportReplicates(
  context: ToolContext,
  replicates: Replicate[],
  values: SampleValues,
  withoutPosition: number,
): void {
  const [first] = replicates;
  const range = (
    key: 'snpCount' | 'candidates' | 'byHeterozygosity' | 'byDistance' | 'gapsOverMax',
    noun = 'SNP',
  ): string =>
    spread(
      replicates.map((replicate) => replicate[key]),
      noun,
    );
  if (byHeterozygosity(values)) context.say('Left out', `${range('byHeterozygosity')} by heterozygosity`);
  if (byDistance(values)) {
    context.say('Left out', `${range('byDistance')} by distance`);
    if (withoutPosition > 0)
      context.check({
        code: 'no-positions',
        level: 'warning',
        seen: `${counted(withoutPosition, 'SNP')} without a position could not be chosen.`,
      });
  }
  if (values.count !== undefined || values.replace) {
    context.say(
      'Drawn',
      `${grouped(first.snpCount)} of ${range('candidates')}${values.replace ? ', with replacement' : ''}`,
    );
  }
  if (values.maxKb !== undefined) context.say('Gaps', `${range('gapsOverMax', 'gap')} over ${values.maxKb} kb`);
  const contents = `${counted(first.sampleCount, 'sample')} and ${range('snpCount')} (${describePlan(first.plan)})`;
  context.say('Output', replicates.length > 1 ? `${counted(replicates.length, 'replicate')} of ${contents}` : contents);
  const changes: Changes = {};
  for (const replicate of replicates) addChanges(changes, replicate.changes, 'samples');
  sayChanges(context, { changes, droppedColumns: first.droppedColumns });
}
