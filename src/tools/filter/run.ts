import { dataError } from '../../core/errors.ts';
import type { WritePlan } from '../../core/formats/writing/writer.ts';
import { addCounts } from '../../core/histogram/bins.ts';
import { release } from '../../core/release.ts';
import { counted, grouped, percent } from '../../core/text/phrases.ts';
import { tableBytes } from '../../core/text/table.ts';
import { formatValue } from '../../framework/parameters.ts';
import type { ToolContext, ToolResult } from '../../framework/tool.ts';
import { scan } from '../../jobs/data/scan.ts';
import { addDiversity, type DiversitySums, noDiversity } from '../../steps/snp-statistics/kernel.ts';
import { distributionView, edgesOf, MEASURES } from './distributions.ts';
import filterTask, { type Distribution, type FilterPart } from './filter.task.ts';
import { type FailureCounts, TESTS } from './method.ts';
import { DISTRIBUTIONS, SAMPLE_COLUMNS, SAMPLE_FATES, SNP_FATES } from './outputs.ts';
import type { FilterValues } from './parameters.ts';
import { chooseRules, type FilterRules, sayRules } from './rules.ts';
import { countByPopulation, reportDropped, type ScreenedSamples, sampleFates } from './samples.ts';

/** In the order of TESTS. */
const TEST_PARAMETERS = ['geno', 'maf', 'hwe'] as const;

/** Where the kept SNPs go: encoded for `output`, or packed. */
export interface FilterSink {
  output?: WritePlan;
  take(part: FilterPart): void;
  /** Also sum the terms of the distances between populations, by reason. */
  sumsTerms?: boolean;
}

/** A SNP filter that was in force. */
export interface AppliedTest {
  /** Its place in TESTS. */
  index: number;
  reason: (typeof TESTS)[number];
  parameter: (typeof TEST_PARAMETERS)[number];
  /** Such as "--maf auto". */
  flag: string;
  /** The SNPs that fail it, and those that fail no other. */
  failed: number;
  alone: number;
}

export interface FilterOutcome extends ToolResult {
  rules: FilterRules;
  tests: AppliedTest[];
  snps: { before: number; after: number };
  /** Of each population before the SNP filters, where --hwe is a number. */
  diversity?: DiversitySums[];
  /** See `termsByReason`. */
  terms?: Float64Array;
}

function appliedTests(values: FilterValues, { thresholds }: FilterRules, counts: FailureCounts): AppliedTest[] {
  return TEST_PARAMETERS.flatMap((parameter, index) => {
    const given = values[parameter];
    if (given === undefined || thresholds[parameter] === undefined) return [];
    const flag = `--${parameter} ${formatValue(given)}`;
    return [{ index, reason: TESTS[index], parameter, flag, failed: counts.failed[index], alone: counts.alone[index] }];
  });
}

function reportTests(context: ToolContext, tests: AppliedTest[], total: number, kept: number): void {
  const counts = tests.map(({ flag, failed }) => `${grouped(failed)} fail ${flag}`).join('; ');
  if (kept === 0) {
    const { parameter } = tests.reduce((worst, test) => (test.failed > worst.failed ? test : worst));
    throw dataError(`The filters leave none of ${counted(total, 'SNP')}: ${counts}. Loosen --${parameter}.`, {
      parameter,
    });
  }
  context.say(
    'Kept',
    `${grouped(kept)} of ${counted(total, 'SNP')} (${percent(kept / total)})${counts && `; ${counts}`}`,
  );
  // Most SNPs from sequencing are rare, and auto spares those that matter to a population.
  for (const { parameter, flag, failed } of tests.filter(
    (test) => test.failed > total / 2 && test.flag !== '--maf auto',
  )) {
    context.check({
      code: 'snps-dropped',
      level: 'warning',
      seen: `${flag} drops ${percent(failed / total)} of the SNPs.`,
      effect: 'Those that are left may not be typical of the genome.',
      advice:
        parameter === 'hwe'
          ? 'Inbred lines, selfing species and unlabelled mixtures fail this test by nature; --hwe auto allows for them.'
          : `See whether the results hold with a looser --${parameter}.`,
    });
  }
}

/** Applies the SNP filters in one pass, and writes what became of each SNP and sample. */
export async function filterVariants(
  context: ToolContext,
  screened: ScreenedSamples,
  values: FilterValues,
  sink: FilterSink,
): Promise<FilterOutcome> {
  const { dataset } = screened;
  const { populations, samples } = dataset;
  const rules = chooseRules(screened, values);
  const { thresholds, tested } = rules;
  const report = context.outputs.create(SNP_FATES);
  report.write('snp\tchrom\tpos\tmissing\tmaf\thwe_p\tkept\treason\n');

  const edges = edgesOf(values);
  const empty = (bins: number[]): Distribution => ({ before: bins.slice(1).fill(0), after: bins.slice(1).fill(0) });
  const distributions = { missing: empty(edges.missing), maf: empty(edges.maf) };
  const counts = { kept: 0, spared: 0, failed: TESTS.map(() => 0), alone: TESTS.map(() => 0) };
  const missingCalls = samples.map(() => 0);
  const diversity = typeof values.hwe === 'number' && values.hwe > 0 ? populations.names.map(noDiversity) : undefined;
  let terms: Float64Array | undefined;
  const merge = (part: FilterPart): void => {
    report.write(part.report);
    release(part.report);
    sink.take(part);
    counts.kept += part.kept;
    counts.spared += part.spared;
    addCounts(counts.failed, part.failed);
    addCounts(counts.alone, part.alone);
    for (const measure of MEASURES) {
      addCounts(distributions[measure].before, part.distributions[measure].before);
      addCounts(distributions[measure].after, part.distributions[measure].after);
    }
    if (part.missingCalls) addCounts(missingCalls, part.missingCalls);
    if (diversity)
      for (const [population, sums] of part.diversity?.entries() ?? []) addDiversity(diversity[population], sums);
    if (terms && part.terms) addCounts(terms, part.terms);
    terms ??= part.terms;
  };
  const { eachPop, hweTest } = values;
  const method = { populations, eachPop, hweTest, tested, findsLocal: thresholds.sparesLocal === true };
  const wants = { missingCalls: !screened.missing, diversity: diversity !== undefined, terms: sink.sumsTerms === true };
  const setup = { ...method, thresholds, edges, output: sink.output, wants };
  const { snpCount } = await scan(context, dataset, filterTask, setup, merge, { label: 'Filtering', shardable: true });

  const fates = sampleFates(screened, screened.missing ?? missingCalls.map((calls) => calls / snpCount));
  context.outputs.write(SAMPLE_FATES, tableBytes([SAMPLE_COLUMNS, ...fates]));
  reportDropped(context, screened, values);
  const tests = appliedTests(values, rules, counts);
  reportTests(context, tests, snpCount, counts.kept);
  sayRules(context, rules, values, counts.spared);

  const rows = MEASURES.flatMap((measure) => {
    const { before, after } = distributions[measure];
    return before.map((snps, bin) => [measure, edges[measure][bin], edges[measure][bin + 1], snps, after[bin]]);
  });
  const histogram = tableBytes([['measure', 'from', 'to', 'before', 'after'], ...rows]);
  context.outputs.write(DISTRIBUTIONS, histogram);
  return {
    facts: {
      samples: samples.length,
      snps: counts.kept,
      snps_before: snpCount,
      failed: Object.fromEntries(TESTS.map((test, index) => [test, counts.failed[index]])),
      samples_before: screened.opened.samples.length,
      samples_by_population: countByPopulation(screened).map(({ name, kept, total }) => ({ pop: name, kept, total })),
      hwe_untested: rules.untested.map(({ name }) => name),
    },
    views: MEASURES.map((measure) => distributionView(measure, edges[measure], distributions[measure], thresholds)),
    rules,
    tests,
    snps: { before: snpCount, after: counts.kept },
    diversity,
    terms,
  };
}
