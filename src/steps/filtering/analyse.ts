/** The SNP filters, on the samples that stay. */
import { greatest } from 'd3-array';
import { dataError } from '../../core/errors.ts';
import type { WritePlan } from '../../core/formats/writing/writer.ts';
import { addCounts } from '../../core/histogram/bins.ts';
import { release } from '../../core/release.ts';
import { counted, grouped } from '../../core/text/phrases.ts';
import { formatValue } from '../../framework/parameters.ts';
import type { Reading } from '../../jobs/data/dataset.ts';
import { scan } from '../../jobs/data/scan.ts';
import type { Job } from '../../jobs/job.ts';
import type { OutputFile } from '../../jobs/outputs.ts';
import { INBRED_FIS } from '../checks/inbred.ts';
import { addDiversity, fisOf, noDiversity } from '../snp-statistics/kernel.ts';
import filterTask, { type FilterPart } from './filter.task.ts';
import { AUTO, type Distribution, MEASURES, type Measure, TESTS, type Thresholds } from './method.ts';
import { edgesOf, type FilterValues } from './parameters.ts';
import type { ScreenedSamples } from './samples.ts';

/** In the order of TESTS. */
const TEST_PARAMETERS = ['geno', 'maf', 'hwe'] as const;

/** The SNP filters of a run, with what `auto` chose. */
export interface FilterRules {
  thresholds: Thresholds;
  /** The populations in which HWE is tested. */
  tested: number[];
  /** Those that --hwe auto passes over. */
  untested: { name: string; fis: number | 'haploid' }[];
}

export interface FilterSink {
  /** Takes a row for each SNP, with what became of it. */
  fates?: OutputFile;
  /** The kept SNPs come to `take` encoded for this, or else packed. */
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

export interface Filtering extends ScreenedSamples {
  values: FilterValues;
  reading: Reading;
  missing: number[];
  rules: FilterRules;
  tests: AppliedTest[];
  /** `spared` are kept though rare over all samples. */
  snps: { before: number; after: number; spared: number };
  distributions: Record<Measure, Distribution>;
  /** See `termsByReason`. */
  terms?: Float64Array;
}

export function chooseRules(
  { dataset, diversity }: ScreenedSamples,
  { geno, maf, hwe, eachPop }: FilterValues,
): FilterRules {
  const { names, labelled } = dataset.populations;
  const untested = (hwe === 'auto' ? diversity : []).flatMap((sums, population): FilterRules['untested'] => {
    const fis = sums.diploidSnps === 0 && sums.snps > 0 ? 'haploid' : (fisOf(sums) ?? 0);
    return fis === 'haploid' || fis > INBRED_FIS ? [{ name: names[population], fis }] : [];
  });
  const skipped = new Set(untested.map(({ name }) => name));
  const tested = [...names.keys()].filter((population) => !skipped.has(names[population]));
  const autoHwe = labelled && tested.length > 0 ? AUTO.hwe : undefined;
  const sparesLocal = maf === 'auto' && labelled && !eachPop;
  const thresholds = { geno, maf: maf === 'auto' ? AUTO.maf : maf, sparesLocal, hwe: hwe === 'auto' ? autoHwe : hwe };
  return { thresholds, tested, untested };
}

export function describeFailures(tests: readonly AppliedTest[]): string {
  return tests.map(({ flag, failed }) => `${grouped(failed)} fail ${flag}`).join('; ');
}

/** Applies the SNP filters in one pass. */
export async function filterSnps(
  job: Job,
  screened: ScreenedSamples,
  values: FilterValues,
  sink: FilterSink,
): Promise<Filtering> {
  const { populations, samples } = screened.dataset;
  const rules = chooseRules(screened, values);
  const { thresholds, tested } = rules;
  const edges = edgesOf(values);
  const empty = (bins: number[]): Distribution => ({ before: bins.slice(1).fill(0), after: bins.slice(1).fill(0) });
  const distributions = { missing: empty(edges.missing), maf: empty(edges.maf) };
  const [failed, alone, missingCalls] = [TESTS, TESTS, samples].map(({ length }) => new Float64Array(length));
  const snps = { before: 0, after: 0, spared: 0 };
  const measuresFis = typeof values.hwe === 'number' && values.hwe > 0;
  const diversity = measuresFis ? populations.names.map(noDiversity) : screened.diversity;
  let terms: Float64Array | undefined;
  const merge = (part: FilterPart): void => {
    sink.fates?.write(part.report);
    release(part.report);
    sink.take(part);
    snps.after += part.kept;
    snps.spared += part.spared;
    addCounts(failed, part.failed);
    addCounts(alone, part.alone);
    for (const measure of MEASURES) {
      addCounts(distributions[measure].before, part.distributions[measure].before);
      addCounts(distributions[measure].after, part.distributions[measure].after);
    }
    addCounts(missingCalls, part.missingCalls ?? []);
    for (const [population, sums] of part.diversity?.entries() ?? []) addDiversity(diversity[population], sums);
    if (terms && part.terms) addCounts(terms, part.terms);
    terms ??= part.terms;
  };
  const { eachPop, hweTest } = values;
  const method = { populations, eachPop, hweTest, tested, findsLocal: thresholds.sparesLocal === true };
  const wants = { missingCalls: !screened.missing, diversity: measuresFis, terms: sink.sumsTerms === true };
  const setup = { ...method, thresholds, edges, output: sink.output, wants };
  const own = await scan(job, screened.dataset, filterTask, setup, merge, { label: 'Filtering', shardable: true });
  snps.before = own.snpCount;

  const tests = TEST_PARAMETERS.flatMap((parameter, index): AppliedTest[] => {
    const given = values[parameter];
    if (given === undefined || thresholds[parameter] === undefined) return [];
    const flag = `--${parameter} ${formatValue(given)}`;
    return [{ index, reason: TESTS[index], parameter, flag, failed: failed[index], alone: alone[index] }];
  });
  if (snps.after === 0) {
    const { parameter } = greatest(tests, (test) => test.failed) as AppliedTest;
    const problem = `The filters leave none of ${counted(snps.before, 'SNP')}: ${describeFailures(tests)}.`;
    throw dataError(`${problem} Loosen --${parameter}.`, { parameter });
  }
  const { reading = own, missing = Array.from(missingCalls, (calls) => calls / snps.before) } = screened;
  return { ...screened, values, reading, missing, diversity, rules, tests, snps, distributions, terms };
}
