import { counted, firstFew, grouped, listed, rounded } from '../../core/text/phrases.ts';
import type { TableView } from '../../figures/model.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import type { Job } from '../../jobs/job.ts';
import { type StoredCalls, storeCalls } from '../structure/store-calls.ts';
import { type Degree, isNearlyIdentical, LOWEST_KINSHIP, SNPS_NEEDED } from './method.ts';
import {
  findRelatives,
  NEARLY_IDENTICAL,
  pairsIn,
  type Relatives,
  SCREENING_SNPS,
  SHORTEST_SCREENED_BP,
  SNPS_NEEDED_WHEN_SHORT,
} from './relatives.ts';
import { closestPairsView, pairName } from './views.ts';

/** On a shorter genome, unrelated samples share whole haplotypes often enough to pass for relatives. */
const SHORTEST_GENOME_BP = 100e6;

function describeLength({ genomeBp }: Pick<StoredCalls, 'genomeBp'>): string {
  if (genomeBp === 0) return 'No SNP lies on an autosome.';
  return `The SNPs span only ${rounded(genomeBp / 1e6, 3)} Mb of the autosomes.`;
}

/** What makes the table of `kinship` mislead. */
export function checkKinship(job: Job, { samples }: Dataset, relatives: Relatives): void {
  if (relatives.genomeBp < SHORTEST_GENOME_BP) {
    job.check({
      code: 'short-genome',
      level: 'warning',
      seen: describeLength(relatives),
      effect: 'Under 100 Mb, unrelated samples often share haplotypes by chance and pass for relatives or duplicates.',
      advice: 'Use SNPs from the whole genome before you drop any sample.',
    });
  }
  const inbred = samples.filter((_, sample) => relatives.inbred[sample]).map(({ name }) => name);
  if (inbred.length > 0) {
    const subject = counted(inbred.length, 'sample has', 'samples have');
    job.check({
      code: 'inbred',
      level: 'warning',
      seen: `${subject} under a quarter of the expected heterozygous calls, as inbred lines and haploids do: ${firstFew(inbred)}.`,
      effect:
        'Kinship with such a sample is undefined or far too low, so its relatives are missed. ' +
        'Two of them with nearly the same calls are listed as duplicates, though they may only be of one line or of a population with little variation.',
      advice: 'See the distance to the closest sample in the .closest.tsv table, or run ind-dist.',
    });
  }
  const unsure = new Map<Degree, number>();
  for (const pair of pairsIn(relatives.kept)) {
    const degree = relatives.degreeOf(pair) ?? 'none';
    if (pair.snps * relatives.snpWorth < SNPS_NEEDED[degree]) unsure.set(degree, (unsure.get(degree) ?? 0) + 1);
  }
  if (unsure.size > 0) {
    const count = [...unsure.values()].reduce((total, pairs) => total + pairs);
    const degrees = listed([...unsure].map(([degree, pairs]) => `${degree} (${grouped(pairs)})`));
    job.check({
      code: 'few-shared-snps',
      level: 'warning',
      seen: `${counted(count, 'pair rests', 'pairs rest')} on too few informative SNPs for the degree that is named: ${degrees}.`,
      effect: 'Chance alone can make unrelated samples look so related.',
      advice:
        `The first degree needs about ${grouped(SNPS_NEEDED.siblings)} common SNPs called in both samples, ` +
        `the second ${grouped(SNPS_NEEDED.second)} and the third ${grouped(SNPS_NEEDED.third)}.`,
    });
  }
}

export interface RelativesScreening {
  /** Pairs of duplicates, and of the first degree. Null where the data is too little to tell. */
  duplicates: number | null;
  firstDegree: number | null;
  snpCount: number;
  /** The closest pairs. Absent where no two samples could be compared. */
  view?: TableView;
}

export interface ScreeningOptions {
  /** Saves reading the data again. */
  stored?: StoredCalls;
  /** Only pairs of these samples draw the warning. */
  among?: readonly number[];
}

/**
 * Warns of duplicates and first-degree relatives, as found on a screening set of SNPs. `effect` says what they do to
 * the caller's result.
 */
export async function checkRelatives(
  job: Job,
  dataset: Dataset,
  effect: string,
  options: ScreeningOptions = {},
): Promise<RelativesScreening> {
  const stored = options.stored ?? (await storeCalls(job, dataset, { onlyAutosomes: true, maf: 0 }));
  const short = stored.genomeBp < SHORTEST_SCREENED_BP;
  const least = short ? NEARLY_IDENTICAL : LOWEST_KINSHIP.first;
  const relatives = await findRelatives(job, dataset, stored, { least, mostSnps: SCREENING_SNPS });
  const { snpCount, snpWorth } = relatives;
  const needed = short ? SNPS_NEEDED_WHEN_SHORT : SNPS_NEEDED.siblings;
  const isEnough = snpCount * snpWorth >= needed;
  const among = new Set(options.among ?? dataset.samples.keys());
  const close = [...pairsIn(relatives.kept)].filter(
    ({ first, second, snps }) => among.has(first) && among.has(second) && snps * snpWorth >= needed,
  );
  const duplicates = close.filter((pair) => relatives.degreeOf(pair) === 'duplicate').length;
  const firstDegree = close.length - duplicates;
  if (close.length > 0) {
    const alike = short ? duplicates : close.filter((pair) => isNearlyIdentical(pair, relatives.degreeOf(pair))).length;
    const kinds = [
      duplicates > alike && `${counted(duplicates - alike, 'pair')} of duplicates`,
      alike > 0 && `${counted(alike, 'pair')} with nearly the same calls`,
      firstDegree > 0 && `${counted(firstDegree, 'pair')} of first-degree relatives`,
    ];
    const names = close.map((pair) => pairName(dataset, pair, ' with '));
    job.check({
      code: 'relatives',
      level: 'warning',
      seen: `The samples hold ${listed(kinds.filter((kind) => kind !== false))}: ${firstFew(names)}.`,
      effect,
      advice: short
        ? 'Find out whether these are duplicates, and if so give one of each to --remove.'
        : 'Run peas kinship, and give its .related.txt to --remove.',
    });
  }
  const view = closestPairsView(dataset, relatives);
  if (!short && isEnough) return { duplicates, firstDegree, snpCount, view };
  const few = `The autosomal SNPs say only as much as ${grouped(Math.round(snpCount * snpWorth))} common ones would.`;
  job.check({
    code: short ? 'short-genome' : 'few-shared-snps',
    level: 'note',
    seen: short ? describeLength(stored) : few,
    effect: 'That is too little to tell relatives from chance.',
  });
  return { duplicates: isEnough ? duplicates : null, firstDegree: null, snpCount, view };
}
