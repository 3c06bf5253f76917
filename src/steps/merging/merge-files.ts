/** Makes one data set of several inputs, by SNPs, by samples or both. */
import { sum } from 'd3-array';
import type { Origin } from '../../core/formats/reader.ts';
import type { SnpSelection } from '../../core/genome/selection.ts';
import type { MatchRules } from '../../core/merging/loci.ts';
import type { Roster } from '../../core/merging/roster.ts';
import { counted } from '../../core/text/phrases.ts';
import { type Dataset, withSource } from '../../jobs/data/dataset.ts';
import type { Job } from '../../jobs/job.ts';
import { type Alignment, alignInputs, assemble } from './alignment.ts';
import { byChromosome, byRegion } from './end-to-end.ts';
import {
  countLoci,
  type LocusCounts,
  reportLoci,
  reportLostCalls,
  reportLostFields,
  reportRepeats,
} from './summary.ts';

export const DEFAULT_RULES: MatchRules = { match: 'both', ambiguous: 'keep', loci: 'shared' };

export interface MergeOptions {
  rules: MatchRules;
  /** Read all of every file before deciding that they do not overlap. */
  thorough?: boolean;
  /** Limits what is joined and reported, where loci are matched. */
  selection?: SnpSelection;
}

export interface Merged {
  dataset: Dataset;
  /** Absent where the files did not overlap, and simply follow one another. */
  matched?: { alignment: Alignment; counts: LocusCounts; conflicts: number };
}

/** The first input's origin, with the extra columns of the others after its own. */
function withAllColumns([first, ...others]: Origin[]): Origin {
  const more = new Set(others.flatMap(({ extraColumns }) => extraColumns));
  for (const name of first.extraColumns) more.delete(name);
  return { ...first, extraColumns: [...first.extraColumns, ...more] };
}

async function endToEnd(job: Job, files: Dataset, { rules, thorough }: MergeOptions): Promise<Dataset | undefined> {
  const { origins, plan } = files;
  const sameColumns = new Set(origins.map(({ extraColumns }) => extraColumns.join('\n'))).size === 1;
  const sameOrder = new Set(plan.parts.map(({ columns }) => columns?.join())).size === 1;
  // Details are read by one list of extra columns, and VCF lines by one order of samples.
  const sameDetails = sameColumns && (sameOrder || !origins.some(({ vcfHeader }) => vcfHeader));
  if (rules.match === 'id' || (plan.withDetails && !sameDetails)) return undefined;
  return (thorough ? undefined : await byChromosome(job, files)) ?? byRegion(job, files);
}

/** `files` has a part for each input, and the roster's samples. */
export async function mergeFiles(job: Job, files: Dataset, roster: Roster, options: MergeOptions): Promise<Merged> {
  const { groups, places, samples } = roster;
  const sameSamples = groups.length === 1;
  const fileCount = counted(places.length, 'file');
  const dataset = sameSamples ? await endToEnd(job, files, options) : undefined;
  if (dataset) {
    job.say('Joined', `${fileCount} with the same samples, by SNPs`);
    return { dataset };
  }

  const groupOf = places.map(({ group }) => group);
  const alignment = await alignInputs(job, files, { ...options, groupOf, withRecords: sameSamples });
  const counts = countLoci(alignment);
  const bySamples = groups.length === places.length ? 'by samples' : 'by samples and by SNPs';
  job.say('Joined', sameSamples ? `${fileCount} with the same samples, each SNP once` : `${fileCount} ${bySamples}`);
  const repeated = sum(groups, (group) => group.samples.length) - samples.length;
  if (repeated > 0) job.say('Repeated', `${counted(repeated, 'sample')} of an earlier file, taken as the same`);
  reportLoci(job, alignment, counts, options.rules);

  const origin = files.plan.withDetails ? withAllColumns(files.origins) : files.origins[0];
  const origins = files.origins.map((each) => ({ ...each, extraColumns: origin.extraColumns }));
  const cast = { samples, groups: groups.map((group) => group.samples), groupOf, origin };
  const { source, withoutRecord, repeats, lostCalls } = await assemble(job, alignment, cast, alignment.tally);
  reportLostCalls(job, lostCalls);
  reportRepeats(job, repeats);
  if (files.plan.withDetails && origins.some(({ vcfHeader }) => vcfHeader)) reportLostFields(job, withoutRecord);
  return {
    dataset: { ...withSource(files, source), origins },
    matched: { alignment, counts, conflicts: repeats.conflicts },
  };
}
