import { max, median, sum } from 'd3-array';
import { membersOf } from '../../core/genotypes/populations.ts';
import { sampleTable } from '../../core/genotypes/sample-table.ts';
import { addCounts } from '../../core/histogram/bins.ts';
import type { DataFacts } from '../../framework/data-facts.ts';
import { blockReader, plannedChunks } from '../../jobs/data/blocks.ts';
import { type Dataset, hasDepth, withReads } from '../../jobs/data/dataset.ts';
import { scan } from '../../jobs/data/scan.ts';
import { surveyDataset } from '../../jobs/data/survey.ts';
import type { Job } from '../../jobs/job.ts';
import { suggestedVariables } from '../../steps/environment/variables.ts';
import { ifPossible } from '../steps/contents.ts';
import firstLookTask, { type FirstLook } from './first-look.task.ts';

/** Programs for reduced-representation data name themselves in a VCF's header. */
const RAD_PROGRAMS = /^##source=.*(stacks|ipyrad|pyrad|tassel|ddocent|dart)/i;
/** A chip's SNPs seldom lie within a read of each other. A resequenced genome's do, but then they are dense throughout. */
const [CLOSE_SHARE, WIDEST_DENSE_GAP] = [0.2, 2000];
const LONGEST_LOCUS = 1000;

/** Of the first chunk that has SNPs. */
export async function depthOf(dataset: Dataset): Promise<number | undefined> {
  if (!hasDepth(dataset)) return undefined;
  const { plan } = withReads(dataset);
  const read = await blockReader(plan);
  for await (const chunk of plannedChunks(plan)) {
    // A fault in the file is for the full pass to report, with its line.
    const { snps, reads } = ifPossible(() => read(chunk))?.block ?? {};
    if (snps?.length !== 0)
      return median(reads?.sampleDepths ?? [], (total, at) => total / (reads?.sampleCalls[at] ?? 0));
  }
  return undefined;
}

export async function factsOf(job: Job, dataset: Dataset, depth?: number): Promise<DataFacts> {
  const { samples, populations, origins } = dataset;
  const survey = await surveyDataset(job, dataset);
  const { snpCount, spans } = survey;
  const look = { varying: 0, rare: 0, close: 0, missing: new Float64Array(samples.length) };
  const merge = (part: FirstLook): void => {
    for (const key of ['varying', 'rare', 'close'] as const) look[key] += part[key];
    addCounts(look.missing, part.missing);
  };
  await scan(job, dataset, firstLookTask, { samples: samples.length }, merge, { label: 'Looking at the SNPs' });

  const table = sampleTable(dataset);
  const header = origins.flatMap(({ vcfHeader = [] }) => vcfHeader);
  const hasPositions = survey.withoutPosition < snpCount / 2;
  const lengths = hasPositions ? spans.map(({ from, to }) => to - from) : [];
  const [span, longestChromosome] = [sum(lengths), max(lengths) ?? 0];
  const isClustered = look.close > CLOSE_SHARE * snpCount && span > WIDEST_DENSE_GAP * snpCount;
  return {
    samples: samples.length,
    snps: snpCount,
    populations: populations.labelled ? membersOf(populations).map(({ length }) => length) : [],
    hasPlaces: table.hasPlaces(),
    hasGrouping: table.grouping() !== undefined,
    variables: suggestedVariables(table),
    missing: survey.missingCalls / (snpCount * samples.length),
    poorSamples: look.missing.filter((calls) => calls > snpCount / 2).length / samples.length,
    rare: look.rare / Math.max(1, look.varying),
    hasPositions,
    hasShortLoci:
      origins.some(({ format }) => format === 'dart') ||
      header.some((line) => RAD_PROGRAMS.test(line)) ||
      isClustered ||
      (hasPositions && spans.length > snpCount / 20 && longestChromosome < LONGEST_LOCUS),
    // A table of copies names no alleles, so all its rows look invariant.
    hasAllSites: Math.min(survey.invariantSites, survey.adjacentRows) > snpCount / 2,
    span,
    longestChromosome,
    isPhased: survey.phased,
    isHaploid: survey.haploidCalls > 0 && survey.heterozygotes === 0,
    depth,
  };
}
