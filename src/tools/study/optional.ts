import { PeasError } from '../../core/errors.ts';
import type { ToolContext } from '../../framework/tool.ts';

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
