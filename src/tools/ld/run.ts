import { dataError } from '../../core/errors.ts';
import { kilobases } from '../../core/genome/kilobases.ts';
import { rowBytesFor } from '../../core/genotypes/packing.ts';
import { counted, firstFew } from '../../core/text/phrases.ts';
import type { ToolContext } from '../../framework/tool.ts';
import { planBatches, type Tile } from '../../jobs/data/batches.ts';
import { LANDMARK_SNPS } from '../../jobs/data/survey.task.ts';
import type { Survey } from '../../jobs/data/survey.ts';
import type { Job } from '../../jobs/job.ts';
import type { SectionedFile } from '../../jobs/sectioned-file.ts';
import { areQuick, checkBatchMemory } from '../../steps/linkage/distances.ts';
import { linkageBytesPerSnp } from '../../steps/linkage/kernel.ts';
import ldTask, { type LinkageResult, type LinkageSetup } from './ld.task.ts';
import { LinkageTables } from './tables.ts';
import type { PopulationLinkage } from './views.ts';

/** Pairs in one batch: for its time, and where they are listed, for the size of its text. */
const MOST_PAIRS = 2 ** 27;
const MOST_LISTED_PAIRS = 2 ** 19;
/** Chromosomes times populations in one batch, for the size of its result. */
const MOST_CURVES = 2 ** 12;

/** Writes the tables, and returns the totals of each population. Pairs go to `pairTable` as they are measured. */
export async function measurePopulations(
  job: ToolContext,
  survey: Survey,
  setup: LinkageSetup,
  pairTable?: SectionedFile,
): Promise<PopulationLinkage[]> {
  const { populations, reach } = setup;
  const mostCost = pairTable ? MOST_LISTED_PAIRS : MOST_PAIRS;
  const ofCurve = ({ chromosome }: Tile): number => {
    const { snpCount } = survey.spans[chromosome];
    return snpCount < LANDMARK_SNPS ? Math.floor(mostCost / MOST_CURVES / snpCount) : 0;
  };
  const cost = (partners: number, tile: Tile): number => (partners + ofCurve(tile)) * populations.length;
  const batches = planBatches(survey, { reach, cost, mostCost });
  const sizes = populations.map(({ members }) => members.length);
  const rowBytes = sizes.reduce((total, size) => total + rowBytesFor(size), 0);
  const largest = sizes.reduce((most, size) => Math.max(most, size));
  checkBatchMemory(job, batches, rowBytes + linkageBytesPerSnp(largest), '--max-kb');

  const tables = new LinkageTables(job, setup);
  const merge = (result: LinkageResult): void => {
    tables.add(result.map(({ totals }) => totals));
    pairTable?.append(result.map(({ pairRows }) => pairRows));
  };
  const task = { ...ldTask, quick: areQuick(batches, rowBytes / populations.length) };
  await job.runner.map(task, setup, batches, merge, { label: 'Measuring LD', shardable: true });
  await pairTable?.finish();
  return tables.finish();
}

/** Refuses a run that found no pair at all, and warns of populations without one. */
export function checkPairsFound(job: Job, totals: readonly PopulationLinkage[], setup: LinkageSetup): void {
  const without = totals.filter(({ curve }) => curve.length === 0);
  if (without.length === 0) return;
  const rule = `no two SNPs that vary and reach --maf ${setup.leastMaf} lie within ${kilobases(setup.reach)} kb`;
  const advice = 'Raise --max-kb or lower --maf.';
  if (without.length < totals.length) {
    job.check({
      code: 'empty-result',
      level: 'warning',
      seen: `No pair in range in ${firstFew(without.map(({ name }) => name))}: ${rule}. ${advice}`,
    });
    return;
  }
  const inRange = totals.reduce((total, { pairsInRange }) => total + pairsInRange, 0);
  if (inRange === 0) throw dataError(`There is no pair in range: ${rule}. ${advice}`, { parameter: 'maxKb' });
  throw dataError(
    `No pair can be measured: in the ${counted(inRange, 'pair')} in range, a SNP does not vary among the samples ` +
      'that are called at both. Drop the SNPs with many missing calls first, with peas filter --geno.',
  );
}
