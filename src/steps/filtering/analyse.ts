/** The SNP filters, on the samples that stay. */

import { greatest, sum } from 'd3-array';
import { dataError } from '../../core/errors.ts';
import { outputNamed } from '../../core/formats/registry.ts';
import type { WritePlan } from '../../core/formats/writing/writer.ts';
import { addCounts } from '../../core/histogram/bins.ts';
import { release } from '../../core/release.ts';
import { counted, grouped } from '../../core/text/phrases.ts';
import { flagOf, formatValue } from '../../framework/parameters.ts';
import { canHaveReads, type Dataset, type PlannedChunk, type Reading, withReads } from '../../jobs/data/dataset.ts';
import { scan } from '../../jobs/data/scan.ts';
import type { Job } from '../../jobs/job.ts';
import type { OutputFile } from '../../jobs/outputs.ts';
import { INBRED_FIS } from '../checks/inbred.ts';
import { addDiversity, fisOf, noDiversity } from '../snp-statistics/kernel.ts';
import { type FisAroundQuality, fisAroundQuality } from './call-quality.ts';
import filterTask, { type FilterPart, type FurtherColumn } from './filter.task.ts';
import type { Loci } from './loci.ts';
import { allFailures, measureSnps, type SnpMeasures } from './measures.ts';
import {
  AUTO,
  countFailures,
  type Distribution,
  FREQUENCY_BITS,
  IN_TURN,
  LOCUS_BIT,
  MEASURES,
  type Measure,
  TESTS,
  type Test,
  type Thresholds,
} from './method.ts';
import { edgesOf, type FilterValues, needsAllSnps, needsReads } from './parameters.ts';
import type { ScreenedSamples } from './samples.ts';
import { type SexLinkage, sexGroups } from './sex-linked.ts';
import type { MeasureSetup } from './snp-quality.task.ts';

const PARAMETERS = {
  missing: 'geno',
  maf: 'maf',
  hwe: 'hwe',
  'sex-linked': 'sexLinked',
  repeat: 'minRepeat',
  depth: 'maxDepth',
  het: 'maxHet',
  paralog: 'paralogs',
  mac: 'mac',
  locus: 'onePerLocus',
} as const satisfies Record<Test, keyof FilterValues & keyof Thresholds>;

const COLUMNS_OF: Partial<Record<Test, FurtherColumn[]>> = {
  repeat: ['repeat'],
  depth: ['depth'],
  het: ['het'],
  paralog: ['het', 'balance', 'deviation'],
  mac: ['mac'],
};

/** The SNP filters of a run, with what `auto` chose. */
export interface FilterRules {
  thresholds: Thresholds;
  /** The populations in which HWE is tested. */
  tested: number[];
  /** Those that --hwe auto passes over. */
  untested: { name: string; fis: number | 'haploid' }[];
}

export interface FilterSink {
  /** Takes a row for each SNP, with what became of it; its last columns are `furtherColumns`. */
  fates?: OutputFile;
  /** Takes the names of the kept SNPs. */
  names?: OutputFile;
  /** Which of the parts' optional members `take` wants. */
  output?: WritePlan;
  packs?: boolean;
  packsSound?: boolean;
  surveys?: boolean;
  take(part: FilterPart, chunk: PlannedChunk): void;
  /** Also sum the terms of the distances between populations, by reason. */
  sumsTerms?: boolean;
}

/** A SNP filter that was in force. */
export interface AppliedTest {
  reason: Test;
  parameter: (typeof PARAMETERS)[Test];
  /** Such as "--maf auto". */
  flag: string;
  /** The SNPs that fail it, those that fail no other, and those that fail none before it. */
  failed: number;
  alone: number;
  dropped: number;
}

export interface Filtering extends ScreenedSamples {
  values: FilterValues;
  reading: Reading;
  missing: number[];
  rules: FilterRules;
  /** In turn. */
  tests: AppliedTest[];
  /** `sound` pass all but the tests of frequency and of loci, and `common` all but the last. `spared` are kept though rare over all samples. */
  snps: Record<'before' | 'sound' | 'common' | 'after' | 'spared', number>;
  /** How many SNPs have a value, for each measure that was judged. */
  measured: Partial<Record<FurtherColumn, number>>;
  sex?: Omit<SexLinkage, 'classes'> & { groups: number[][] };
  loci?: Omit<Loci, 'ofSnp'>;
  calls?: FisAroundQuality;
  distributions: Record<Measure, Distribution>;
  /** See `termsByReason`. */
  terms?: Float64Array;
}

export function chooseRules(
  { dataset, diversity }: ScreenedSamples,
  values: FilterValues,
  autoDepth?: number,
): FilterRules {
  const { maf, hwe, maxDepth, eachPop } = values;
  const { names, labelled } = dataset.populations;
  const untested = (hwe === 'auto' ? diversity : []).flatMap((sums, population): FilterRules['untested'] => {
    const fis = sums.diploidSnps === 0 && sums.snps > 0 ? 'haploid' : (fisOf(sums) ?? 0);
    return fis === 'haploid' || fis > INBRED_FIS ? [{ name: names[population], fis }] : [];
  });
  const skipped = new Set(untested.map(({ name }) => name));
  const tested = [...names.keys()].filter((population) => !skipped.has(names[population]));
  const autoHwe = labelled && tested.length > 0 ? AUTO.hwe : undefined;
  const sparesLocal = maf === 'auto' && labelled && !eachPop;
  const { geno, mac, maxHet, minRepeat, paralogs, sexLinked, onePerLocus, seed } = values;
  const thresholds = {
    ...{ geno, mac, maxHet, minRepeat, paralogs, sexLinked, onePerLocus, seed, sparesLocal },
    maf: maf === 'auto' ? AUTO.maf : maf,
    hwe: hwe === 'auto' ? autoHwe : hwe,
    maxDepth: maxDepth === 'auto' ? autoDepth : maxDepth,
  };
  return { thresholds, tested, untested };
}

/** In turn. */
function testsIn(limits: Thresholds | FilterValues): Test[] {
  return IN_TURN.filter((test) => (limits[PARAMETERS[test]] ?? false) !== false);
}

/** The measures that close each SNP's row with these filters. */
export function furtherColumns(values: FilterValues): FurtherColumn[] {
  return [...new Set(testsIn(values).flatMap((test) => COLUMNS_OF[test] ?? []))];
}

export function appliedTests(
  patterns: ArrayLike<number>,
  values: FilterValues,
  { thresholds }: FilterRules,
): AppliedTest[] {
  return testsIn(thresholds).map((reason) => {
    const [parameter, given] = [PARAMETERS[reason], values[PARAMETERS[reason]]];
    const flag = given === true ? flagOf(parameter) : `${flagOf(parameter)} ${formatValue(given ?? '')}`;
    return { reason, parameter, flag, ...countFailures(patterns, reason) };
  });
}

/** The counts add up: each is of the SNPs that passed the tests before it. */
export function describeFailures(tests: readonly AppliedTest[]): string {
  const more = ({ dropped, failed }: AppliedTest): string => (dropped < failed ? ' more' : '');
  const verb = ({ reason, flag }: AppliedTest): string =>
    reason === 'locus' ? 'share a locus with a kept one' : `fail ${flag}`;
  return tests.map((test) => `${grouped(test.dropped)}${more(test)} ${verb(test)}`).join('; ');
}

/** Refuses a filter whose measure no SNP has. */
export function refuseUnmeasured(
  dataset: Dataset,
  values: FilterValues,
  has: (column: 'depth' | 'repeat') => boolean,
): void {
  const file = dataset.origins[0].path;
  if (values.minRepeat !== undefined && !has('repeat'))
    throw dataError('--min-repeat needs the column RepAvg of a DArT report, which this input lacks.', {
      file,
      parameter: 'minRepeat',
    });
  if (values.maxDepth === undefined || has('depth')) return;
  const isJoined = dataset.origins.length > 1 && !canHaveReads(dataset);
  const cause = isJoined
    ? 'which are lost when files of different samples are joined. Filter each file first'
    : 'and this input has neither';
  const problem = `--max-depth needs the DP of each call in a VCF or a BCF, or the mean counts of a DArT report, ${cause}.`;
  throw dataError(problem, { file, parameter: 'maxDepth' });
}

/** The pass for the filters that judge a SNP by all the others. It refuses those that the data cannot serve. */
export async function measureForFilters(
  job: Job,
  { dataset, first }: ScreenedSamples,
  values: FilterValues,
  method: MeasureSetup,
): Promise<SnpMeasures> {
  const sexes = values.sexLinked ? sexGroups(dataset) : undefined;
  if (values.sexLinked && !sexes) {
    const advice = 'Give the population file a column sex, with F or M for each sample.';
    throw dataError(`--sex-linked needs females and males among the samples. ${advice}`, { parameter: 'sexLinked' });
  }
  const setup = { ...method, sexes, findsLoci: values.onePerLocus !== undefined };
  const measures = await measureSnps(job, dataset, setup, { label: 'Measuring SNPs', shardable: true });
  const { quality, loci } = measures;
  refuseUnmeasured(dataset, values, (column) => quality[column]?.some((value) => value >= 0) ?? false);
  if (loci?.unplaced === quality.missing.length) {
    const problem =
      '--one-per-locus cannot tell the loci: the SNPs have no positions, and no names as Stacks, ipyrad or DArT give them.';
    throw dataError(problem, { file: dataset.origins[0].path, parameter: 'onePerLocus' });
  }
  quality.missing = first?.missing ?? quality.missing;
  return measures;
}

/** Copying the cells of a VCF's lines takes a tenth of a run. */
function withBriefRecords(dataset: Dataset): Dataset {
  const parts = dataset.plan.parts.map((part) => ({ ...part, choice: { ...part.choice, briefRecords: true } }));
  return { ...dataset, plan: { ...dataset.plan, parts } };
}

/** Applies the SNP filters in one pass, after another where `needsAllSnps`. */
export async function filterSnps(
  job: Job,
  screened: ScreenedSamples,
  values: FilterValues,
  sink: FilterSink,
): Promise<Filtering> {
  const { dataset, first } = screened;
  const { populations, samples } = dataset;
  const { eachPop, hweTest } = values;
  const {
    tested,
    thresholds: { sparesLocal = false },
  } = chooseRules(screened, values);
  const columns = furtherColumns(values);
  const finds = { findsLocal: sparesLocal, findsCounts: columns.length > 0, findsReads: needsReads(values) };
  const method = { populations, eachPop, hweTest, tested, ...finds };
  const measures = needsAllSnps(values) ? await measureForFilters(job, screened, values, method) : undefined;
  const rules = chooseRules(screened, values, measures?.autoDepth);
  const { thresholds } = rules;
  const known = measures ? { ...first, starts: measures.starts, failures: allFailures(measures, thresholds) } : first;

  const edges = edgesOf(values);
  const empty = (bins: number[]): Distribution => ({ before: bins.slice(1).fill(0), after: bins.slice(1).fill(0) });
  const distributions = { missing: empty(edges.missing), maf: empty(edges.maf) };
  const [patterns, withValue, missingCalls] = [1 << TESTS.length, columns.length, samples.length].map(
    (length) => new Float64Array(length),
  );
  const measuresFis = typeof values.hwe === 'number' && values.hwe > 0;
  const diversity = measuresFis ? populations.names.map(noDiversity) : screened.diversity;
  let spared = 0;
  let terms: Float64Array | undefined;
  const merge = (part: FilterPart, chunk: PlannedChunk): void => {
    sink.fates?.write(part.report);
    release(part.report);
    if (part.names) sink.names?.write(part.names);
    sink.take(part, chunk);
    spared += part.spared;
    addCounts(patterns, part.patterns);
    addCounts(withValue, part.measured);
    for (const measure of MEASURES) {
      addCounts(distributions[measure].before, part.distributions[measure].before);
      addCounts(distributions[measure].after, part.distributions[measure].after);
    }
    addCounts(missingCalls, part.missingCalls ?? []);
    for (const [population, sums] of part.diversity?.entries() ?? []) addDiversity(diversity[population], sums);
    if (terms && part.terms) addCounts(terms, part.terms);
    terms ??= part.terms;
  };
  const wants = {
    missingCalls: !screened.missing,
    diversity: measuresFis,
    names: sink.names !== undefined,
    packed: sink.packs === true,
    sound: sink.packsSound === true,
    // Reads may come from another file than the calls do, with other chunks.
    survey: sink.surveys === true && !finds.findsReads,
    terms: sink.sumsTerms ? testsIn(thresholds) : undefined,
  };
  const setup = { ...method, thresholds, known, edges, columns, output: sink.output, wants };
  const stage = { label: 'Filtering', shardable: true };
  const source =
    sink.output && !outputNamed(sink.output.format).format.holds.records ? withBriefRecords(dataset) : dataset;
  const own = await scan(job, finds.findsReads ? withReads(source) : source, filterTask, setup, merge, stage);

  const measured = Object.fromEntries(columns.map((column, at) => [column, withValue[at]]));
  refuseUnmeasured(dataset, values, (column) => measured[column] > 0);
  const passing = (bits: number): number => sum(patterns, (count, pattern) => (pattern & ~bits ? 0 : count));
  const [sound, common] = [passing(FREQUENCY_BITS | LOCUS_BIT), passing(LOCUS_BIT)];
  const snps = { before: own.snpCount, sound, common, after: patterns[0], spared };
  const tests = appliedTests(patterns, values, rules);
  if (snps.after === 0) {
    const { parameter } = greatest(tests, (test) => test.failed) as AppliedTest;
    const problem = `The filters leave none of ${counted(snps.before, 'SNP')}: ${describeFailures(tests)}.`;
    throw dataError(`${problem} Loosen ${flagOf(parameter)}.`, { parameter });
  }
  const { reading = own, missing = Array.from(missingCalls, (calls) => calls / snps.before) } = screened;
  const sex = measures?.sex && {
    counts: measures.sex.counts,
    system: measures.sex.system,
    groups: sexGroups(dataset) ?? [],
  };
  const found = {
    measured,
    sex,
    loci: measures?.loci,
    calls: reading.tally.lowQuality ? await fisAroundQuality(dataset) : undefined,
  };
  return { ...screened, values, reading, missing, diversity, rules, tests, snps, distributions, terms, ...found };
}
