/** Cuts the genome into ranges for the threads, and joins the runs that cross their borders. */

import { greatest, sum } from 'd3-array';
import type { Check } from '../../core/checks.ts';
import { dataError } from '../../core/errors.ts';
import { kilobases } from '../../core/genome/kilobases.ts';
import type { Span } from '../../core/genome/spans.ts';
import { isSameChromosome } from '../../core/genome/windows.ts';
import { checkMemory } from '../../core/limits.ts';
import { counted, grouped, rounded } from '../../core/text/phrases.ts';
import type { Dataset, PlannedChunk } from '../../jobs/data/dataset.ts';
import { inGenomeOrder } from '../../jobs/data/genome-order.ts';
import type { Survey } from '../../jobs/data/survey.ts';
import type { Job } from '../../jobs/job.ts';
import { checkPositions } from '../../steps/windows/positions.ts';
import { canHoldRun, isRun, lengthOf, neededLimit, type RunRules } from './method.ts';
import { NearRunFinder, type NearRuns } from './near-runs.ts';
import rohTask, {
  type ChromosomeRuns,
  type ChunkRange,
  type RangeRuns,
  TOUCHES_FIRST,
  TOUCHES_LAST,
} from './roh.task.ts';

/** So many chunks of its own make the two that a range reads beyond them a small matter. */
const OWN_CHUNKS = 6;
/** Four numbers, in a list that grows by doubling. */
const RUN_BYTES = 64;
/** Where the mean spacing is this many times the limit, hardly any stretch is dense enough. */
const HOPELESS = 2;

export const RUN_FIELDS = 4;

export interface Homozygosity extends Pick<Dataset, 'samples' | 'populations'> {
  rules: RunRules;
  survey: Survey;
  /** Those that can hold a run, in order, with their SNPs and base pairs in all. */
  chromosomes: Span[];
  snpCount: number;
  scanned: number;
  /** For each sample and each of its runs in order: an index into `chromosomes`, from, to and SNPs. */
  runs: number[][];
  runCount: number;
  /** For each sample: the base pairs in its runs, its share of missing calls, and its nearly homozygous stretches. */
  lengths: number[];
  missing: number[];
  near: (NearRuns & { elsewhere: number })[];
  rare: number;
}

function planRanges({ chunks, snpCount }: Survey, reach: number): ChunkRange[] {
  const startOf = (chunk: number): number => chunks[chunk]?.firstSnp ?? snpCount;
  const ranges: ChunkRange[] = [];
  for (let own = 0; own < chunks.length; own += OWN_CHUNKS) {
    const [first, end] = [startOf(own), startOf(own + OWN_CHUNKS)];
    const [firstKnown, endKnown] = [Math.max(0, first - reach), Math.min(snpCount, end + reach)];
    let [firstChunk, endChunk] = [own, own];
    while (startOf(firstChunk) > firstKnown) firstChunk--;
    while (startOf(endChunk) < endKnown) endChunk++;
    const offset = startOf(firstChunk);
    ranges.push({
      chunks: chunks.slice(firstChunk, endChunk).map(({ planned }) => planned as PlannedChunk),
      known: { first: firstKnown - offset, end: endKnown - offset },
      own: { first: first - offset, end: end - offset },
      progress: end / snpCount,
    });
  }
  return ranges;
}

interface Run {
  from: number;
  to: number;
  snps: number;
}

class RunJoiner {
  readonly chromosomes: Span[] = [];
  readonly runs: number[][];
  runCount = 0;
  private readonly rules: RunRules;
  private span: Span | undefined;
  /** By sample, what reaches the last SNP so far. */
  private open = new Map<number, Run>();

  constructor(sampleCount: number, rules: RunRules) {
    this.rules = rules;
    this.runs = Array.from({ length: sampleCount }, () => []);
  }

  add({ runs, touches, tiles: _, ...part }: ChromosomeRuns): void {
    if (this.span && !isSameChromosome(this.span.chrom, part.chrom)) this.finish();
    if (this.span && part.from - this.span.to > this.rules.mostGap) this.closeOpen();
    this.span = this.span ? { ...this.span, to: part.to, snpCount: this.span.snpCount + part.snpCount } : part;
    const stillOpen = new Map<number, Run>();
    for (let index = 0, at = 0; index < touches.length; index++, at += RUN_FIELDS) {
      const sample = runs[at];
      const earlier = this.open.get(sample);
      const joined = earlier && touches[index] & TOUCHES_FIRST ? earlier : undefined;
      const run = { from: joined?.from ?? runs[at + 1], to: runs[at + 2], snps: (joined?.snps ?? 0) + runs[at + 3] };
      if (earlier) this.open.delete(sample);
      if (earlier && !joined) this.close(sample, earlier);
      if (touches[index] & TOUCHES_LAST) stillOpen.set(sample, run);
      else this.close(sample, run);
    }
    this.closeOpen();
    this.open = stillOpen;
  }

  /** Ends the chromosome. One with a run can always hold one, so the runs' indexes are right. */
  finish(): void {
    const { span } = this;
    this.closeOpen();
    if (span && canHoldRun(this.rules, span.from, span.to, span.snpCount)) this.chromosomes.push(span);
    this.span = undefined;
  }

  private close(sample: number, { from, to, snps }: Run): void {
    if (!isRun(this.rules, from, to, snps)) return;
    this.runs[sample].push(this.chromosomes.length, from, to, snps);
    this.runCount++;
  }

  private closeOpen(): void {
    for (const [sample, run] of this.open) this.close(sample, run);
    this.open.clear();
  }
}

export function describeSpacing({
  scanned,
  snpCount,
  rules,
}: Homozygosity): Required<Pick<Check, 'seen' | 'advice' | 'remedy'>> {
  const spacing = scanned / snpCount;
  const kbPerSnp = Math.ceil(kilobases(spacing * 2));
  return {
    remedy: { set: { kbPerSnp } },
    seen: `The SNPs lie ${rounded(kilobases(spacing), 3)} kb apart on average, but a run may have at most ${kilobases(rules.mostPerSnp)} kb for each.`,
    advice: `Give --kb-per-snp ${kbPerSnp}; only runs of ${rounded((spacing * rules.leastSnps) / 1e6, 2)} Mb or more will then show, unless you lower --min-snps too.`,
  };
}

function refuseSparse(result: Homozygosity): void {
  const { chromosomes, rules, survey } = result;
  if (chromosomes.length === 0) {
    const { chrom, from, to, snpCount } = greatest(survey.spans, (span) => span.snpCount) as Span;
    const needs = `${counted(Math.max(rules.windowSnps, rules.leastSnps), 'SNP')} over ${grouped(kilobases(rules.leastLength))} kb`;
    const has = `${chrom}, has ${grouped(snpCount)} over ${grouped(Math.round(kilobases(to - from)))} kb`;
    const problem = `The data is too sparse or too short: a run needs ${needs}, and the fullest chromosome, ${has}.`;
    const parameter = snpCount < rules.leastSnps ? 'minSnps' : 'minKb';
    throw dataError(`${problem} Lower --min-snps, --window-snps or --min-kb.`, { parameter });
  }
  if (result.runCount > 0 || result.scanned / result.snpCount <= HOPELESS * rules.mostPerSnp) return;
  const { seen, advice } = describeSpacing(result);
  throw dataError(`The data is too sparse to show a run. ${seen} ${advice}`, { parameter: 'kbPerSnp' });
}

type Found = Pick<Homozygosity, 'rules' | 'chromosomes' | 'runs' | 'runCount' | 'missing' | 'near' | 'rare'>;

async function findRuns(job: Job, { plan, samples }: Dataset, survey: Survey, rules: RunRules): Promise<Found> {
  const [joiner, finder] = [new RunJoiner(samples.length, rules), new NearRunFinder(samples.length, rules.leastLength)];
  let [rare, expected] = [0, 0];
  const merge = (part: RangeRuns): void => {
    for (const chromosome of part.chromosomes) {
      joiner.add(chromosome);
      for (const tile of chromosome.tiles) finder.add(chromosome.chrom, tile);
    }
    rare += part.rare;
    expected += part.expected;
    const what = `The first ${counted(joiner.runCount, 'run')} alone`;
    checkMemory(joiner.runCount * RUN_BYTES, job.memoryBytes, what, 'use fewer samples or a larger --min-kb');
  };
  const stage = { label: 'Finding runs', shardable: true };
  await job.runner.map(rohTask, { plan, rules }, planRanges(survey, rules.windowSnps), merge, stage);
  joiner.finish();
  finder.finish();
  // A sample that is nearly homozygous all over is compared with what the frequencies expect.
  const near = finder.found.map((own, sample) => {
    const calls = finder.snps - finder.missing[sample] - own.calls;
    const heterozygotes = finder.heterozygotes[sample] - own.heterozygotes;
    return { ...own, elsewhere: 9 * calls > own.calls ? heterozygotes / calls : expected / survey.snpCount };
  });
  const missing = Array.from(finder.missing, (calls) => calls / finder.snps);
  return { rules, chromosomes: joiner.chromosomes, runs: joiner.runs, runCount: joiner.runCount, missing, near, rare };
}

/** Up to three shardable stages: the runs are sought again where a sample needs a higher limit on missing calls. */
export async function analyseHomozygosity(job: Job, input: Dataset, rules: RunRules): Promise<Homozygosity> {
  const { dataset, survey } = await inGenomeOrder(job, input, { shardable: true });
  const { samples, populations } = dataset;
  checkPositions(job, dataset, survey, 'left out');
  if (survey.haploidCalls > 0 && survey.haploidCalls + survey.missingCalls === survey.snpCount * samples.length)
    throw dataError(
      'Every call is haploid, and so neither homozygous nor heterozygous. Runs of homozygosity need diploids.',
    );
  let found = await findRuns(job, dataset, survey, rules);
  const { windowSnps, mostMissing } = rules;
  // With more than half of a window missing, too little is left to judge it by.
  const extraMissing = found.missing.map((rate) =>
    Math.max(0, Math.min(windowSnps >> 1, neededLimit(rate, windowSnps, mostMissing)) - mostMissing),
  );
  if (rules.followsMissing && extraMissing.some(Boolean))
    found = await findRuns(job, dataset, survey, { ...rules, extraMissing });
  const { chromosomes, runs } = found;
  const lengths = runs.map((own) => sum(own, (_, at) => (at % RUN_FIELDS ? 0 : lengthOf(own[at + 1], own[at + 2]))));
  const snpCount = sum(chromosomes, (span) => span.snpCount);
  const scanned = sum(chromosomes, ({ from, to }) => lengthOf(from, to));
  const result = { ...found, samples, populations, survey, snpCount, scanned, lengths };
  refuseSparse(result);
  return result;
}
