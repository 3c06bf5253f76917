import { type Span, SpanJoiner } from '../../core/genome/spans.ts';
import type { Job } from '../job.ts';
import { type Dataset, isSplittable, type PlannedChunk, type Reading } from './dataset.ts';
import { scan } from './scan.ts';
import surveyTask, { type BlockSurvey, type Landmarks } from './survey.task.ts';

export interface SurveyedChunk extends Landmarks {
  index: number;
  /** For `blockReader`. Absent where the input is one stream, whose chunks cannot be read again alone. */
  planned?: PlannedChunk;
  /** Among all SNPs of the data set. */
  firstSnp: number;
  spans: Span[];
}

/** What a data set holds and where. `spans` has one entry a chromosome, in order of first appearance. */
export interface Survey extends Reading, BlockSurvey {
  /** There is phase, and every heterozygote has it. Haploid data is phased. */
  phased: boolean;
  /** Those that hold any SNP. */
  chunks: SurveyedChunk[];
}

export interface Surveyor {
  merge(part: BlockSurvey & Landmarks, planned: PlannedChunk): void;
  finish(reading: Reading): Survey;
}

/** Joins the surveys of a data set's blocks, which a pass for something else may make on its way. */
export function surveyorOf(dataset: Dataset): Surveyor {
  const joiner = new SpanJoiner();
  const chunks: SurveyedChunk[] = [];
  const totals = {
    withoutPosition: 0,
    adjacentRows: 0,
    invariantSites: 0,
    missingCalls: 0,
    heterozygotes: 0,
    phasedHeterozygotes: 0,
    haploidCalls: 0,
  };
  const keepsChunks = isSplittable(dataset);
  let [hasPhase, firstSnp] = [false, 0];

  const merge = (part: BlockSurvey & Landmarks, planned: PlannedChunk): void => {
    chunks.push({
      index: planned.index,
      planned: keepsChunks ? planned : undefined,
      firstSnp,
      spans: part.spans,
      landmarks: part.landmarks,
    });
    joiner.add(part);
    hasPhase ||= part.hasPhase;
    for (const key of Object.keys(totals) as (keyof typeof totals)[]) totals[key] += part[key];
    for (const span of part.spans) firstSnp += span.snpCount;
  };
  const finish = (reading: Reading): Survey => {
    hasPhase &&= totals.phasedHeterozygotes > 0 || totals.heterozygotes === 0;
    const phased = hasPhase && totals.phasedHeterozygotes === totals.heterozygotes;
    return { ...reading, ...totals, ...joiner.joined(), hasPhase, phased, chunks };
  };
  return { merge, finish };
}

export async function surveyDataset(job: Job, dataset: Dataset, shardable = false): Promise<Survey> {
  const { merge, finish } = surveyorOf(dataset);
  return finish(await scan(job, dataset, surveyTask, {}, merge, { label: 'Reading', shardable }));
}
