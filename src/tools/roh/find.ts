/** Cuts the genome into sections for the threads, and joins the runs that cross their borders. */

import type { Span } from '../../core/genome/spans.ts';
import { isSameChromosome } from '../../core/genome/windows.ts';
import { addCounts } from '../../core/histogram/bins.ts';
import { checkMemory } from '../../core/limits.ts';
import { counted } from '../../core/text/phrases.ts';
import type { Dataset, PlannedChunk } from '../../jobs/data/dataset.ts';
import type { Survey } from '../../jobs/data/survey.ts';
import type { Job } from '../../jobs/job.ts';
import { canHoldRun, isRun, type RunRules } from './method.ts';
import rohTask, {
  type ChromosomeRuns,
  type Section,
  type SectionRuns,
  TOUCHES_FIRST,
  TOUCHES_LAST,
} from './roh.task.ts';

/** So many chunks of its own make the two that a section reads beyond them a small matter. */
const OWN_CHUNKS = 6;
/** Four numbers, in a list that grows by doubling. */
const RUN_BYTES = 64;

export const RUN_FIELDS = 4;

export interface Found {
  /** Those that can hold a run, in order. */
  chromosomes: Span[];
  /** For each sample and each of its runs in order: an index into `chromosomes`, from, to and SNPs. */
  runs: number[][];
  rare: number;
  missing: Float64Array;
}

function planSections({ chunks, snpCount }: Survey, reach: number): Section[] {
  const startOf = (chunk: number): number => chunks[chunk]?.firstSnp ?? snpCount;
  const sections: Section[] = [];
  for (let own = 0; own < chunks.length; own += OWN_CHUNKS) {
    const [first, end] = [startOf(own), startOf(own + OWN_CHUNKS)];
    const [firstKnown, endKnown] = [Math.max(0, first - reach), Math.min(snpCount, end + reach)];
    let [firstChunk, endChunk] = [own, own];
    while (startOf(firstChunk) > firstKnown) firstChunk--;
    while (startOf(endChunk) < endKnown) endChunk++;
    const offset = startOf(firstChunk);
    sections.push({
      chunks: chunks.slice(firstChunk, endChunk).map(({ planned }) => planned as PlannedChunk),
      known: { first: firstKnown - offset, end: endKnown - offset },
      own: { first: first - offset, end: end - offset },
      progress: end / snpCount,
    });
  }
  return sections;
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

  add({ runs, touches, ...part }: ChromosomeRuns): void {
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

/** One shardable stage. The data set and its survey are those of `inGenomeOrder`. */
export async function findRuns(job: Job, { plan, samples }: Dataset, survey: Survey, rules: RunRules): Promise<Found> {
  const joiner = new RunJoiner(samples.length, rules);
  const missing = new Float64Array(2 * samples.length);
  let rare = 0;
  const merge = (part: SectionRuns): void => {
    for (const chromosome of part.chromosomes) joiner.add(chromosome);
    rare += part.rare;
    addCounts(missing, part.missing);
    const what = `The first ${counted(joiner.runCount, 'run')} alone`;
    checkMemory(joiner.runCount * RUN_BYTES, job.memoryBytes, what, 'use fewer samples or a larger --min-kb');
  };
  const stage = { label: 'Finding runs', shardable: true };
  await job.runner.map(rohTask, { plan, rules }, planSections(survey, rules.windowSnps), merge, stage);
  joiner.finish();
  return { chromosomes: joiner.chromosomes, runs: joiner.runs, rare, missing: missing.filter((_, at) => at % 2 === 0) };
}
