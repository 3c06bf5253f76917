import { least, range, sum } from 'd3-array';
import { dataError } from '../../core/errors.ts';
import { readRegionsFile } from '../../core/formats/regions-file.ts';
import { chromosomeKey } from '../../core/genome/chromosomes.ts';
import { basesIn, type Regions, windowsOnRegions } from '../../core/genome/regions.ts';
import { isSameChromosome, type Window, type WindowGrid } from '../../core/genome/windows.ts';
import { emptyScreen } from '../../core/genotypes/frequency-screen.ts';
import { membersOf, type Populations } from '../../core/genotypes/populations.ts';
import { addCounts } from '../../core/histogram/bins.ts';
import { counted, firstFew, grouped } from '../../core/text/phrases.ts';
import { isNumberText } from '../../framework/parameters.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { inGenomeOrder } from '../../jobs/data/genome-order.ts';
import { scan } from '../../jobs/data/scan.ts';
import type { Survey } from '../../jobs/data/survey.ts';
import type { Job } from '../../jobs/job.ts';
import type { OutputFile } from '../../jobs/outputs.ts';
import { pairsOf } from '../../steps/pair-terms/kernel.ts';
import { gridOf, type WindowValues } from '../../steps/windows/parameters.ts';
import { checkPairMemory, scanWindows } from '../../steps/windows/scan.ts';
import { namedChromosomes, Track } from '../../steps/windows/track.ts';
import diversityTask from './diversity.task.ts';
import { divergenceOf, diversityOf, type Per, SUM, SUM_COUNT } from './method.ts';
import richnessTask, { addRichness, emptyRichness, type RichnessSums } from './richness.task.ts';

export interface DiversityOptions extends WindowValues {
  callable?: string;
  rarefy?: number;
}

/** Whether π and dxy can be had per base. A file of SNPs does not say how many bases were read and found invariant. */
export interface Scale {
  /** Of the rows of windows, and of the rows for the whole genome. */
  windows: Per;
  whole: Per;
  /** Callable bases, where they were stated: in all, and for a BED file where. */
  bases?: number;
  regions?: Regions;
  /** Those of the BED file with the chromosomes that the data lacks, unless chromosomes were chosen. */
  listedBases?: number;
}

export interface Richness {
  rows: { pop: string; samples: number; private: number; richness: number; private_rarefied: number }[];
  /** The number of alleles drawn. */
  size: number;
  /** At each number of alleles up to `size`, how many SNPs have at least so many in every population. */
  snpsWith: number[];
}

export interface Diversity {
  survey: Survey;
  scale: Scale;
  /** The sites that were used. */
  snpCount: number;
  windowCount: number;
  within: ({ pop: string } & ReturnType<typeof diversityOf>)[];
  between: ({ pop1: string; pop2: string; snps: number; fixed: number } & ReturnType<typeof divergenceOf>)[];
  /** Of the first populations and pairs. */
  tracks: Record<'pi' | 'tajima-d' | 'dxy', Track[]>;
  richness: Richness;
  screen: Float64Array;
}

export const MOST_DRAWN = 6;
/** A population's counts at a SNP, in the kernel and out of it. */
const COUNT_BYTES = 48;
/** Even among thousands of samples, far more of the bases are invariant. */
const LEAST_INVARIANT = 0.25;
const DETAILS = { parameter: 'callable' };

function scaleOf(
  { spans, snpCount, invariantSites, adjacentRows }: Survey,
  callable: Regions | number | undefined,
  choosesChromosomes: boolean,
): Scale {
  if (typeof callable !== 'object') {
    if (callable !== undefined && callable < snpCount)
      throw dataError(
        `--callable ${callable} is fewer bases than the ${grouped(snpCount)} sites in the data.`,
        DETAILS,
      );
    const own = invariantSites >= LEAST_INVARIANT * snpCount && adjacentRows > snpCount / 2 ? 'base' : 'snp';
    return { windows: own, whole: callable === undefined ? own : 'base', bases: callable };
  }
  const keys = new Set(spans.map(({ chrom }) => chromosomeKey(chrom)));
  const regions: Regions = new Map([...callable].filter(([key]) => keys.has(key)));
  const basesOf = (some: Regions): number => sum(some.values(), ({ before }) => before.at(-1));
  if (regions.size === 0) {
    const sides = `It has ${firstFew([...callable.keys()]) || 'none'}; the genotypes have ${firstFew(spans.map(({ chrom }) => chrom))}.`;
    throw dataError(`--callable: none of its regions is on a chromosome of the data. ${sides}`, DETAILS);
  }
  const listedBases = regions.size < callable.size && !choosesChromosomes ? basesOf(callable) : undefined;
  return { windows: 'base', whole: 'base', bases: basesOf(regions), regions, listedBases };
}

/** Windows that were read and hold no SNP. Their π is 0, and leaving them out would hide a sweep. */
function* invariantWindows(regions: Regions, grid: WindowGrid, after?: Window, before?: Window): Generator<Window> {
  if (after && before && isSameChromosome(after.chrom, before.chrom)) {
    return yield* windowsOnRegions(regions, after.chrom, grid, [after.from, before.from]);
  }
  if (after) yield* windowsOnRegions(regions, after.chrom, grid, [after.from, Infinity]);
  if (before) yield* windowsOnRegions(regions, before.chrom, grid, [0, before.from]);
}

/** The numbers of alleles to draw, of which the first that any SNP allows is used. Only the calls show haploids. */
function rarefactionSizes(populations: Populations, rarefy?: number): number[] {
  const members = membersOf(populations);
  const smallest = least(members.keys(), (population) => members[population].length) as number;
  const { length } = members[smallest];
  if (rarefy === undefined) return [2 * length, length];
  if (rarefy <= 2 * length) return [rarefy];
  const has = `${populations.names[smallest]} has at most ${counted(2 * length, 'allele')}`;
  throw dataError(`Too few samples for --rarefy ${rarefy}: ${has}. Give fewer, or leave it out with --pop.`, {
    parameter: 'rarefy',
  });
}

function rarefied(
  populations: Populations,
  sizes: number[],
  { byFewest, privateAlleles, alleles, ownAlleles }: RichnessSums,
): Richness {
  const snpsWith = range(byFewest.length).map((fewest) => sum(byFewest.subarray(fewest)));
  const chosen = Math.max(
    0,
    sizes.findIndex((size) => snpsWith[size] > 0),
  );
  const hasPrivate = populations.names.length > 1 && snpsWith[1] > 0;
  const rows = membersOf(populations).map(({ length }, at) => ({
    pop: populations.names[at],
    samples: length,
    private: hasPrivate ? privateAlleles[at] : Number.NaN,
    richness: alleles[chosen][at] / snpsWith[sizes[chosen]],
    private_rarefied: hasPrivate && snpsWith[sizes[chosen]] > 0 ? ownAlleles[chosen][at] : Number.NaN,
  }));
  return { rows, size: sizes[chosen], snpsWith };
}

/** Private alleles and richness alone, in one pass that needs no positions. */
export async function analyseRichness(job: Job, dataset: Dataset, { rarefy }: { rarefy?: number }): Promise<Richness> {
  const { populations } = dataset;
  const sizes = rarefactionSizes(populations, rarefy);
  const sums = emptyRichness(populations.names.length, sizes);
  const setup = { members: membersOf(populations), sizes };
  await scan(job, dataset, richnessTask, setup, (part) => addRichness(sums, part), {
    label: 'Counting private alleles',
  });
  return rarefied(populations, sizes, sums);
}

/** The rows of windows go to the sinks. */
export async function analyseDiversity(
  job: Job,
  input: Dataset,
  options: DiversityOptions,
  sink: (table: 'pi' | 'dxy') => OutputFile,
): Promise<Diversity> {
  const { populations } = input;
  const [{ names }, { selection }] = [populations, input.plan];
  checkPairMemory(job, names.length);
  const pairs = pairsOf(names.length).map((pair) => pair.map((population) => names[population]));
  const [grid, sizes, given] = [gridOf(options), rarefactionSizes(populations, options.rarefy), options.callable];
  const callable =
    given === undefined ? given : isNumberText(given) ? Number(given) : await readRegionsFile(given, selection.region);
  const ordered = await inGenomeOrder(job, input, { shardable: true });
  const { survey } = ordered;
  const scale = scaleOf(survey, callable, Boolean(selection.chr ?? selection.notChr ?? selection.autosomes));
  const { regions } = scale;

  const [piFile, dxyFile] = [sink('pi'), pairs.length > 0 ? sink('dxy') : undefined];
  const sections = [
    ...names.map((name) => ({ file: piFile, labels: [name] })),
    ...pairs.map((labels) => ({ file: dxyFile as OutputFile, labels })),
  ];
  const totals = new Float64Array(sections.length * SUM_COUNT);
  const [richness, screen] = [emptyRichness(names.length, sizes), emptyScreen(names.length)];
  const named = namedChromosomes(survey.spans);
  const some = (): Track[] => range(MOST_DRAWN).map(() => new Track(named, 'mean'));
  const tracks = { pi: some(), 'tajima-d': some(), dxy: some() };
  const whole = <Row>(
    rowOf: (sums: Float64Array, at: number, per: Per, callable?: number) => Row,
    section: number,
  ): Row => rowOf(totals, section * SUM_COUNT, scale.whole, scale.bases);
  let windowCount = 0;
  await scanWindows(job, ordered, {
    task: diversityTask,
    setup: { members: membersOf(populations), sizes, callable: regions },
    grid,
    sections,
    sumCount: SUM_COUNT,
    snpBytes: names.length * COUNT_BYTES,
    cells(section, window, sums, at) {
      const bases = regions && basesIn(regions, window);
      if (section === 0) windowCount++;
      if (section >= names.length) {
        const row = divergenceOf(sums, at, scale.windows, bases);
        tracks.dxy[section - names.length]?.add(window, row.dxy);
        return Object.values(row);
      }
      const row = diversityOf(sums, at, scale.windows, bases);
      tracks.pi[section]?.add(window, row.pi);
      tracks['tajima-d'][section]?.add(window, row.tajima_d);
      return Object.values(row);
    },
    addExtra({ total, once }, { first }) {
      addCounts(totals.subarray(first * SUM_COUNT), total);
      if (!once) return;
      addRichness(richness, once.richness);
      addCounts(screen, once.screen);
    },
    emptyWindows: regions && ((after, before) => invariantWindows(regions, grid, after, before)),
    lastRow: (section) => [
      'ALL',
      null,
      null,
      ...Object.values(section < names.length ? whole(diversityOf, section) : whole(divergenceOf, section)),
    ],
  });

  const snpCount = totals[SUM.rows];
  if (snpCount === 0) throw dataError('--callable: none of the SNPs lies in its regions.', DETAILS);
  const within = names.map((pop, at) => ({ pop, ...whole(diversityOf, at) }));
  if (within.every(({ pi }) => Number.isNaN(pi)))
    throw dataError('No site has two called alleles in any population, so π is undefined.');
  const between = pairs.map(([pop1, pop2], at) => {
    const sums = totals.subarray((names.length + at) * SUM_COUNT);
    return { pop1, pop2, snps: sums[SUM.sites], fixed: sums[SUM.fixed], ...whole(divergenceOf, names.length + at) };
  });
  return {
    survey,
    scale,
    snpCount,
    windowCount,
    within,
    between,
    tracks,
    richness: rarefied(populations, sizes, richness),
    screen,
  };
}
