/** Whether π and dxy can be had per base. A file of SNPs does not say how many bases were read and found invariant. */
import { sum } from 'd3-array';
import { dataError } from '../../core/errors.ts';
import { readRegionsFile } from '../../core/formats/regions-file.ts';
import { chromosomeKey } from '../../core/genome/chromosomes.ts';
import { basesIn, type Regions, windowsOnRegions } from '../../core/genome/regions.ts';
import type { SnpSelection } from '../../core/genome/selection.ts';
import { isSameChromosome, type Window, type WindowGrid } from '../../core/genome/windows.ts';
import { counted, firstFew, grouped, percent } from '../../core/text/phrases.ts';
import { isNumberText } from '../../framework/parameters.ts';
import type { Survey } from '../../jobs/data/survey.ts';
import type { Job } from '../../jobs/job.ts';

export type Per = 'base' | 'snp';

export interface Scale {
  /** Of the rows of windows, and of the rows for the whole genome. */
  windows: Per;
  whole: Per;
  /** Callable bases, where they were stated: in all, and for a BED file where. */
  bases?: number;
  regions?: Regions;
}

/** Even among thousands of samples, far more of the bases are invariant. */
const LEAST_INVARIANT = 0.25;
const DETAILS = { parameter: 'callable' };

export function readCallable(
  callable: string | undefined,
  { region }: SnpSelection,
): Promise<Regions> | number | undefined {
  if (callable === undefined) return undefined;
  return isNumberText(callable) ? Number(callable) : readRegionsFile(callable, region);
}

function scaleOfRegions(job: Job, { spans }: Survey, all: Regions, choosesChromosomes: boolean): Scale {
  const keys = new Set(spans.map(({ chrom }) => chromosomeKey(chrom)));
  const regions: Regions = new Map([...all].filter(([key]) => keys.has(key)));
  const basesOf = (some: Regions): number => sum(some.values(), ({ before }) => before.at(-1));
  if (regions.size === 0) {
    const sides = `It has ${firstFew([...all.keys()]) || 'none'}; the genotypes have ${firstFew(spans.map(({ chrom }) => chrom))}.`;
    throw dataError(`--callable: none of its regions is on a chromosome of the data. ${sides}`, DETAILS);
  }
  const bases = basesOf(regions);
  job.say('Callable', `${counted(bases, 'base')} on ${counted(regions.size, 'chromosome')}`);
  if (regions.size < all.size && !choosesChromosomes) {
    job.check({
      code: 'callable-length',
      level: 'warning',
      seen: `${percent(1 - bases / basesOf(all))} of the callable bases are on chromosomes without a row in the data, and were left out.`,
      effect: 'If those were read and have no SNP, π and dxy of the whole genome are too high.',
      advice: `In that case give --callable ${basesOf(all)}.`,
    });
  }
  return { windows: 'base', whole: 'base', bases, regions };
}

export function scaleOf(
  job: Job,
  survey: Survey,
  callable: Regions | number | undefined,
  selection: SnpSelection,
): Scale {
  const { snpCount, invariantSites } = survey;
  if (typeof callable === 'object')
    return scaleOfRegions(job, survey, callable, Boolean(selection.chr ?? selection.notChr ?? selection.autosomes));
  const own = invariantSites >= LEAST_INVARIANT * snpCount ? 'base' : 'snp';
  if (callable !== undefined) {
    if (callable < snpCount)
      throw dataError(
        `--callable ${callable} is fewer bases than the ${grouped(snpCount)} sites in the data.`,
        DETAILS,
      );
    const windows = own === 'snp' ? '. Windows stay per SNP; a BED file would give theirs per base' : '';
    job.say('Callable', `${counted(callable, 'base')}, for the whole genome${windows}`);
    return { windows: own, whole: 'base', bases: callable };
  }
  if (own === 'base')
    job.say('Scale', `per base, since ${percent(invariantSites / snpCount)} of the rows are invariant sites`);
  else {
    job.check({
      code: 'snps-only',
      level: 'note',
      seen: 'The data holds SNPs, and not the invariant sites between them, so π and dxy are per SNP.',
      effect: 'They are far above values per base, and can be compared only within this set of SNPs.',
      advice: 'For values per base, use a VCF of all sites, or give --callable.',
    });
  }
  return { windows: own, whole: own };
}

export function callableIn({ regions }: Scale, window: Window): number | undefined {
  return regions && basesIn(regions, window);
}

/** Windows that were read and hold no SNP. Their π is 0, and leaving them out would hide a sweep. */
export function* invariantWindows(
  regions: Regions,
  grid: WindowGrid,
  after?: Window,
  before?: Window,
): Generator<Window> {
  if (after && before && isSameChromosome(after.chrom, before.chrom)) {
    return yield* windowsOnRegions(regions, after.chrom, grid, [after.from, before.from]);
  }
  if (after) yield* windowsOnRegions(regions, after.chrom, grid, [after.from, Infinity]);
  if (before) yield* windowsOnRegions(regions, before.chrom, grid, [0, before.from]);
}
