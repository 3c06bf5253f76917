import { dataError } from '../../core/errors.ts';
import { checkMemory } from '../../core/limits.ts';
import { counted, rounded } from '../../core/text/phrases.ts';
import type { TableView } from '../../figures/model.ts';
import { rowsAsFacts, type ToolContext, type ToolResult } from '../../framework/tool.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { storeUsableSnps } from '../../steps/components/usable-snps.ts';
import { writeFigure } from '../../steps/report/figure-files.ts';
import { writeSnpTable } from '../../steps/structure/snp-table.ts';
import { checkAssumptions, checkFits, checkPlaced, checkSmallClusters } from './checks.ts';
import { FIT_COLUMNS, SNP_TABLE, writeSolutions } from './outputs.ts';
import { type AncestryValues, parseKs } from './parameters.ts';
import type { Solution } from './solutions.ts';
import { ancestryBars, errorCurve } from './views.ts';

/** A fit holds its estimate at four stages, three secants of two moves each, and two that wait to be freed. */
const ESTIMATES_PER_FIT = 12;

/** What the results of all K take, and what each fit that is under way adds. */
export function ancestryMemory(ks: readonly number[], samples: number, snps: number): { held: number; perFit: number } {
  const most = Math.max(...ks);
  const held = 16 * (samples + snps) * ks.reduce((sum, k) => sum + k);
  return { held, perFit: 8 * most * (ESTIMATES_PER_FIT * (samples + snps) + 8 * most * samples) };
}

export function checkEnough({ origins }: Dataset, ks: readonly number[], count: number, what: string): void {
  const most = Math.max(...ks);
  if (most < count) return;
  const advice = count > 1 ? ` Give a --k of at most ${count - 1}.` : '';
  const problem = `K = ${most} needs more than ${counted(most, what)}, and the data has ${count}.${advice}`;
  throw dataError(problem, { file: origins[0]?.path, parameter: 'k' });
}

/** The K with the lowest error, where several were compared. */
function sayLowestError(context: ToolContext, solutions: readonly Solution[]): number | undefined {
  if (solutions.length < 2 || solutions[0].cvError === null) return undefined;
  const lowest = solutions.reduce((best, each) => ((each.cvError as number) < (best.cvError as number) ? each : best));
  const atLargest = lowest === solutions.at(-1) && ', the largest tried, so it may fall further';
  const atSmallest =
    lowest === solutions[0] && lowest.clusters > 1 && ', the smallest tried, so a smaller K may be as good';
  context.say('Lowest error', `${rounded(lowest.cvError)} at K = ${lowest.clusters}${atLargest || atSmallest || ''}`);
  return lowest.clusters;
}

/** All that `ancestry` does with an opened data set. `skipChecks` is for a caller that checks the data itself. */
export async function runAncestry(
  context: ToolContext,
  dataset: Dataset,
  values: AncestryValues,
  { skipChecks }: { skipChecks?: boolean } = {},
): Promise<ToolResult> {
  const [ks, { starts, cv }, sampleCount] = [parseKs(values.k), values, dataset.samples.length];
  checkEnough(dataset, ks, sampleCount, 'sample');
  const stored = await storeUsableSnps(context, dataset, values, { label: 'Ancestry on', withSnps: true });
  const { snpCount } = stored.file;
  const placed = [...dataset.samples.keys()].filter((sample) => stored.missing[sample] < snpCount);
  checkEnough(dataset, ks, snpCount, 'usable SNP');
  checkEnough(dataset, ks, placed.length, 'called sample');
  const { held, perFit } = ancestryMemory(ks, sampleCount, snpCount);
  const advice = `${values.prune ? '' : 'give --prune or '}use a smaller --k`;
  checkMemory(held + perFit, context.memoryBytes, `Fitting ${counted(snpCount, 'SNP')}`, advice);

  const { findSolutions } = await import('./solutions.ts');
  const mostAtOnce = Math.floor((context.memoryBytes - held) / perFit);
  const solutions = await findSolutions(context, stored, { ks, starts, folds: cv, seed: context.seed, mostAtOnce });
  const validated = cv > 0 ? `, ${cv}-fold cross-validation` : '';
  context.say('Fitted', `K = ${values.k}, ${counted(starts, 'start')} each${validated}, seed ${context.seed}`);
  const lowest = sayLowestError(context, solutions);
  if (!skipChecks) await checkAssumptions(context, dataset, stored, values.prune);
  checkPlaced(context, dataset, placed);
  checkFits(context, solutions, lowest);
  if (lowest) checkSmallClusters(context, stored, solutions.slice(ks.indexOf(lowest)), starts);

  await writeSolutions(context, dataset, placed, solutions, starts);
  await writeSnpTable(context, SNP_TABLE, stored);
  const shown = lowest ?? ks.at(-1);
  const bars = solutions.map((each) => ({
    ...ancestryBars(dataset, placed, each),
    secondary: each.clusters !== shown,
  }));
  const figures = [...bars, errorCurve(solutions)].filter((figure) => figure !== undefined);
  for (const figure of figures) await writeFigure(context, figure);

  const rows = solutions.map((each) => [each.clusters, each.logLikelihood, starts, each.agreeing, each.cvError]);
  const table: TableView = {
    kind: 'table',
    id: 'ancestry-fit',
    title: 'The fit of each K',
    caption: 'Agreeing starts came within 1 of the best log-likelihood.',
    columns: FIT_COLUMNS,
    rows: rows.map(([k, logLikelihood, ...rest]) => [k, Math.round(logLikelihood as number), ...rest]),
  };
  return {
    facts: {
      samples: sampleCount,
      snps: snpCount,
      fits: rowsAsFacts(FIT_COLUMNS, rows),
      lowest_error_k: lowest ?? null,
    },
    views: [table, ...figures],
  };
}
