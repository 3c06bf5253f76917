import { dataError } from '../../core/errors.ts';
import type { WritePlan } from '../../core/formats/writing/writer.ts';
import { addCounts } from '../../core/histogram/bins.ts';
import { counted, grouped, percent } from '../../core/text/phrases.ts';
import { tableBytes } from '../../core/text/table.ts';
import { formatValue } from '../../framework/parameters.ts';
import type { ToolContext, ToolResult } from '../../framework/tool.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { scan } from '../../jobs/data/scan.ts';
import { distributionView, edgesOf, MEASURES } from './distributions.ts';
import filterTask, { type Distribution, type FilterPart } from './filter.task.ts';
import { TESTS } from './method.ts';
import { DISTRIBUTIONS, SNP_FATES } from './outputs.ts';
import type { FilterValues } from './parameters.ts';

/** In the order of TESTS. */
const TEST_PARAMETERS = ['geno', 'maf', 'hwe'] as const;

/** Where the kept SNPs go: encoded for `output`, or packed. */
export interface FilterSink {
  output?: WritePlan;
  take(part: FilterPart): void;
}

function reportTests(context: ToolContext, values: FilterValues, total: number, kept: number, failed: number[]): void {
  const tests = TEST_PARAMETERS.flatMap((parameter, test) => {
    const threshold = values[parameter];
    return threshold === undefined
      ? []
      : [{ parameter, flag: `--${parameter} ${formatValue(threshold)}`, snps: failed[test] }];
  });
  const counts = tests.map(({ flag, snps }) => `${grouped(snps)} fail ${flag}`).join('; ');
  if (kept === 0) {
    const { parameter } = tests.reduce((worst, test) => (test.snps > worst.snps ? test : worst));
    throw dataError(`The filters leave none of ${counted(total, 'SNP')}: ${counts}. Loosen --${parameter}.`, {
      parameter,
    });
  }
  context.say(
    'Kept',
    `${grouped(kept)} of ${counted(total, 'SNP')} (${percent(kept / total)})${counts && `; ${counts}`}`,
  );
  for (const { parameter, flag, snps } of tests.filter((test) => test.snps > total / 2)) {
    const cause =
      parameter === 'hwe' ? ' Inbred lines, selfing species and unlabelled mixtures fail this test by nature.' : '';
    context.warn(`${flag} drops ${percent(snps / total)} of the SNPs.${cause}`);
  }
}

/** Applies the SNP filters in one pass, and writes the report and the distributions. */
export async function filterVariants(
  context: ToolContext,
  dataset: Dataset,
  values: FilterValues,
  sink: FilterSink,
): Promise<ToolResult> {
  const { populations } = dataset;
  const { geno, maf, hwe, eachPop, hweTest } = values;
  const report = context.outputs.create(SNP_FATES);
  report.write('snp\tchrom\tpos\tmissing\tmaf\thwe_p\tkept\treason\n');

  const edges = edgesOf(values);
  const empty = (bins: number[]): Distribution => ({ before: bins.slice(1).fill(0), after: bins.slice(1).fill(0) });
  const distributions = { missing: empty(edges.missing), maf: empty(edges.maf) };
  const failed = TESTS.map(() => 0);
  let kept = 0;
  const merge = (part: FilterPart): void => {
    report.write(part.report);
    sink.take(part);
    kept += part.kept;
    addCounts(failed, part.failed);
    for (const measure of MEASURES) {
      addCounts(distributions[measure].before, part.distributions[measure].before);
      addCounts(distributions[measure].after, part.distributions[measure].after);
    }
  };
  const setup = { populations, eachPop, hweTest, thresholds: { geno, maf, hwe }, edges, output: sink.output };
  const { snpCount } = await scan(context, dataset, filterTask, setup, merge, { label: 'Filtering', shardable: true });
  reportTests(context, values, snpCount, kept, failed);

  const rows = MEASURES.flatMap((measure) => {
    const { before, after } = distributions[measure];
    return before.map((snps, bin) => [measure, edges[measure][bin], edges[measure][bin + 1], snps, after[bin]]);
  });
  const histogram = tableBytes([['measure', 'from', 'to', 'before', 'after'], ...rows]);
  context.outputs.write(DISTRIBUTIONS, histogram);
  return {
    facts: {
      samples: dataset.samples.length,
      snps: kept,
      snps_before: snpCount,
      failed: Object.fromEntries(TESTS.map((test, index) => [test, failed[index]])),
    },
    views: MEASURES.map((measure) => distributionView(measure, edges[measure], distributions[measure], values)),
  };
}
