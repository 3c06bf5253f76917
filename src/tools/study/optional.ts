import type { Check } from '../../core/checks.ts';
import { PeasError } from '../../core/errors.ts';
import type { ToolContext } from '../../framework/tool.ts';

/** By code, where a tool's advice names a flag that a study lacks, or a step that it has taken itself. */
const OWN_ADVICE: Record<string, string> = {
  unpruned: 'A study prunes the SNPs that have positions, unless you give --no-prune.',
  'missing-calls': 'A lower --geno or --mind drops the worst SNPs or samples.',
};

/** The data cannot bear an analysis, or it would not fit the memory. */
function refusalIn(error: unknown): string | undefined {
  if (!(error instanceof PeasError)) return undefined;
  const { kind, parameter, problem } = error.failure;
  return kind === 'data' || parameter === 'memory' ? problem : undefined;
}

/** Runs an analysis that nobody asked for by name. Its refusal must not cost the user the rest of the study. */
export async function unlessRefused<T>(
  context: ToolContext,
  name: string,
  analyse: () => Promise<T>,
  level: 'warning' | 'note' = 'warning',
): Promise<T | undefined> {
  try {
    return await analyse();
  } catch (error) {
    const problem = refusalIn(error);
    if (problem === undefined) throw error;
    context.check({ code: 'analysis-skipped', level, seen: `${name} was left out: ${problem}` });
    return undefined;
  }
}

/** A tool's summary labels can be too bare among those of other tools. A label that becomes null is not said. */
export function relabelled(context: ToolContext, labels: Record<string, string | null>): ToolContext {
  const say = (label: string, text: string): void => {
    if (labels[label] !== null) context.say(labels[label] ?? label, text);
  };
  const check = (found: Check): void => context.check({ ...found, advice: OWN_ADVICE[found.code] ?? found.advice });
  return { ...context, say, check };
}
