/** Draws and writes the replicates of `sample`. */
import { dataError, type PeasError } from '../../core/errors.ts';
import { checkMemory } from '../../core/limits.ts';
import { randomStream } from '../../core/resampling/random.ts';
import { counted, grouped } from '../../core/text/phrases.ts';
import type { ToolContext } from '../../framework/tool.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { scan } from '../../jobs/data/scan.ts';
import type { Survey } from '../../jobs/data/survey.ts';
import { openGenotypeOutput, type WrittenGenotypes } from '../../steps/output/genotype-output.ts';
import { type Candidates, candidateFinder, gapBounds } from './candidates.ts';
import { drawIndividuals } from './individuals.ts';
import { drawCopies, forEachGap, type SnpFrame } from './method.ts';
import { byDistance, type SampleValues } from './parameters.ts';
import resampleTask from './resample.task.ts';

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
    await scan(context, dataset, resampleTask, { plan: output.plan, copies, firstSnps }, output.append, { label });
    const gapsOverMax = frame && byDistance(values) ? countGapsOver(frame, snps, copies, gapBounds(values).max) : 0;
    replicates.push({ ...(await output.close()), ...leftOut, candidates: snps.length, gapsOverMax });
    await context.progress(label ?? 'Writing the replicates', replicate / values.replicates);
  }
  return replicates;
}
