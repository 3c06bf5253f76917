/** Draws and writes the replicates of `sample`. */

import { extent } from 'd3-array';
import { dataError, type PeasError } from '../../core/errors.ts';
import { addChanges, type Changes } from '../../core/formats/writing/changes.ts';
import { membersOf, UNLABELLED } from '../../core/genotypes/populations.ts';
import { checkMemory } from '../../core/limits.ts';
import { drawDistinct, randomStream } from '../../core/resampling/random.ts';
import { counted, firstFew, grouped } from '../../core/text/phrases.ts';
import type { ToolContext } from '../../framework/tool.ts';
import { type Dataset, withSamples } from '../../jobs/data/dataset.ts';
import { scan } from '../../jobs/data/scan.ts';
import type { Survey } from '../../jobs/data/survey.ts';
import type { Job } from '../../jobs/job.ts';
import encodeTask from '../../steps/output/encode.task.ts';
import { openGenotypeOutput, sayChanges, type WrittenGenotypes } from '../../steps/output/genotype-output.ts';
import { describePlan } from '../../steps/output/parameters.ts';
import { type Candidates, candidateFinder, gapBounds } from './candidates.ts';
import { drawCopies, forEachGap, type SnpFrame } from './method.ts';
import { byDistance, byHeterozygosity, type SampleValues } from './parameters.ts';

export function reportIndividuals(job: Job, { populations }: Dataset, perPop: number): void {
  const members = membersOf(populations);
  if (members.length === 0)
    throw dataError('--per-pop: none of these samples has a population.', { parameter: 'pops' });
  job.say('Drawn', `${counted(perPop, 'individual')}${populations.labelled ? ' from each population' : ''}`);
  const unlabelled = populations.ofSample.filter((population) => population === UNLABELLED).length;
  if (unlabelled > 0) job.say('Left out', `${counted(unlabelled, 'sample')} without a population, by --per-pop`);
  const small = members.flatMap(({ length }, at) => (length < perPop ? [`${populations.names[at]} ${length}`] : []));
  if (small.length === 0) return;
  const subject = counted(small.length, 'population has', 'populations have');
  job.check({
    code: 'small-samples',
    level: 'warning',
    seen: `${subject} fewer than ${grouped(perPop)} individuals, which are all taken: ${firstFew(small, 5)}.`,
  });
}

/** Without replacement, and in the order of the input. */
function drawIndividuals(dataset: Dataset, perPop: number, seed: number, replicate: number): Dataset {
  const random = randomStream(seed, 'sample individuals', replicate);
  const drawn = membersOf(dataset.populations).flatMap((members) =>
    Array.from(drawDistinct(random, members.length, Math.min(perPop, members.length)), (at) => members[at]),
  );
  return withSamples(
    dataset,
    drawn.sort((a, b) => a - b),
  );
}

/** A data set in genome order, with what its mode needs to know of it. */
export interface SamplingGround {
  dataset: Dataset;
  survey: Survey;
  frame?: SnpFrame;
}

export interface Replicate extends WrittenGenotypes, Pick<Candidates, 'byHeterozygosity' | 'byDistance'> {
  candidates: number;
  gapsOverMax: number;
}

function tooFew({ snps, byHeterozygosity }: Candidates, { count = 0 }: SampleValues, survey: Survey): PeasError {
  if (snps.length > 0) {
    const problem = `--count asks for ${counted(count, 'SNP')}, but there are only ${grouped(snps.length)} to draw from.`;
    return dataError(`${problem} Ask for fewer, or draw with --replace.`, { parameter: 'count' });
  }
  if (byHeterozygosity === survey.snpCount) {
    const problem = `none of the ${counted(survey.snpCount, 'SNP')} has a heterozygosity within the bounds.`;
    return dataError(`${problem} Widen them; 2pq is at most 0.5.`, { parameter: 'minHet' });
  }
  return dataError('the SNPs have no positions, which sampling by distance needs. Use --mode random or het.', {
    parameter: 'mode',
  });
}

/** A chunk's share of a bootstrap is built whole, and several wait to be written. */
function checkBootstrapMemory(context: ToolContext, { dataset, survey }: SamplingGround, count: number): void {
  if (count <= survey.snpCount) return;
  const bytes = (count / survey.chunks.length) * (dataset.samples.length * 4 + 400) * 4;
  checkMemory(bytes, context.memoryBytes, `Drawing ${counted(count, 'SNP')}`, 'give a lower --count');
}

function countGapsOver(frame: SnpFrame, snps: Uint32Array, copies: Uint32Array, max: number): number {
  let over = 0;
  forEachGap(
    frame,
    snps.filter((snp) => copies[snp] > 0),
    (gap) => {
      if (gap > max) over++;
    },
  );
  return over;
}

export async function writeReplicates(
  context: ToolContext,
  ground: SamplingGround,
  values: SampleValues,
): Promise<Replicate[]> {
  const { seed } = context;
  const { survey, frame } = ground;
  const find = candidateFinder(survey.snpCount, frame);
  const firstSnps = new Map(survey.chunks.map(({ index, firstSnp }) => [index, firstSnp]));
  const chromosomes = survey.spans.map(({ chrom }) => chrom);
  const replicates: Replicate[] = [];
  for (let replicate = 1; replicate <= values.replicates; replicate++) {
    const found = find(values, seed, replicate);
    const { snps, kept, ...leftOut } = found;
    if (kept === 0) throw tooFew(found, values, survey);
    checkBootstrapMemory(context, ground, kept);
    const copies = drawCopies(
      randomStream(seed, 'sample SNPs', replicate),
      survey.snpCount,
      snps,
      kept,
      values.replace,
    );
    const dataset = values.perPop ? drawIndividuals(ground.dataset, values.perPop, seed, replicate) : ground.dataset;

    const output = await openGenotypeOutput(context, { ...dataset, chromosomes }, values, `_${replicate}`);
    const label = values.replicates > 1 ? undefined : 'Writing';
    await scan(context, dataset, encodeTask, { plan: output.plan, mask: { copies, firstSnps } }, output.append, {
      label,
    });
    const gapsOverMax = frame && byDistance(values) ? countGapsOver(frame, snps, copies, gapBounds(values).max) : 0;
    replicates.push({ ...(await output.close()), ...leftOut, candidates: snps.length, gapsOverMax });
    await context.progress(label ?? 'Writing the replicates', replicate / values.replicates);
  }
  return replicates;
}

/** "12 SNPs", or "10 to 14 SNPs" where the replicates differ. */
function spread(counts: number[], noun: string): string {
  const [least = 0, most = 0] = extent(counts);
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
