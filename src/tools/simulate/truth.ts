/** The files that say what was simulated. */
import { sum } from 'd3-array';
import { populationOf } from '../../core/genotypes/populations.ts';
import { type Random, randomStream } from '../../core/resampling/random.ts';
import { counted } from '../../core/text/phrases.ts';
import { newickBytes } from '../../core/trees/newick.ts';
import { childrenOf, type Tree } from '../../core/trees/tree.ts';
import { COLUMN, defineTableFile } from '../../framework/table.ts';
import type { ToolContext } from '../../framework/tool.ts';
import type { Output } from '../../framework/tool-outputs.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { LABEL_TABLE, LABELS } from '../../steps/output/labels.ts';
import { trueAncestry } from './inheritance.ts';
import type { SimulateValues } from './parameters.ts';
import type { PopulationDesign, Source } from './pedigree.ts';
import type { Simulation } from './segment.ts';

/** Made up, the farther apart the earlier two populations split. */
interface Place {
  /** The side of the tree's first split. */
  region: string;
  lat: number;
  lon: number;
}

/** In the South Pacific, so that nobody takes them for real sites. */
const CENTRE = { lat: -30, lon: -125 };
/** How far the two sides of the first split move from the centre, and the share of that for each later split. */
const FIRST_STEP_DEGREES = 6;
const SHRINKAGE = 0.5;

/** At each split the two sides move in opposite directions, roughly across the direction of the split before. */
function placeTips(random: Random, tree: Tree): Place[] {
  const children = childrenOf(tree);
  const places: Place[] = [];
  const settle = (node: number, place: Place, step: number, angle: number): void => {
    if (children[node].length === 0) places[node] = place;
    const turned = angle + Math.PI / 2 + (random.fraction() - 0.5);
    children[node].forEach((child, side) => {
      const distance = side === 0 ? -step : step;
      const region = step === FIRST_STEP_DEGREES ? ['west', 'east'][side] : place.region;
      const [lat, lon] = [place.lat + distance * Math.sin(angle), place.lon + distance * Math.cos(angle)];
      settle(child, { region, lat, lon }, step * SHRINKAGE, turned);
    });
  };
  settle(children.length - 1, { region: 'west', ...CENTRE }, FIRST_STEP_DEGREES, 0);
  return places;
}

/** A mixture lies between its sources, in the region of the largest. */
function placeOf(sources: readonly Source[], tips: readonly Place[]): Place {
  const mean = (key: 'lat' | 'lon'): number => sum(sources, ({ tip, share }) => share * tips[tip][key]);
  const largest = sources.reduce((best, source) => (source.share > best.share ? source : best));
  return { region: tips[largest.tip].region, lat: mean('lat'), lon: mean('lon') };
}

type Cohort = Pick<Dataset, 'samples' | 'populations'>;

const hasAdmixture = ({ admixed, mixture }: SimulateValues): boolean => admixed > 0 || mixture !== undefined;
const hasRelatives = ({ families, duplicates }: SimulateValues): boolean => families + duplicates > 0;

const TRUE_TREE: Output = {
  ending: '.true.nwk',
  kind: 'other',
  about: 'the true tree',
  help: 'the true tree; the path between two populations is their expected FST',
};

const TRUE_ANCESTRY = defineTableFile(
  {
    ending: '.true.ancestry.tsv',
    about: 'the true ancestry proportions',
    help: (names) =>
      `with --admixed or --mixture: ${names}, and the share of its alleles from each population of the tree`,
    when: hasAdmixture,
  },
  { sample: COLUMN.sample, pop: COLUMN.pop },
);

const TRUE_KINSHIP = defineTableFile(
  {
    ending: '.true.kinship.tsv',
    about: 'the true relatives',
    help: (names) => `with --families or --duplicates: ${names}, as the pedigree has them`,
    when: hasRelatives,
  },
  { sample1: COLUMN.sample1, sample2: COLUMN.sample2, kinship: 'Kinship', degree: 'Relation' },
);

const PLACES = LABEL_TABLE.plus(Object.entries({ region: 'Region', lat: 'Latitude', lon: 'Longitude' }));

export const TRUTH_OUTPUTS = [TRUE_TREE, TRUE_ANCESTRY, TRUE_KINSHIP];

/** The population table with each sample's region and coordinates. Returns its path. */
export function writePlaces(
  context: ToolContext,
  { samples, populations }: Cohort,
  designs: readonly PopulationDesign[],
  tree: Tree,
): string {
  const tips = placeTips(randomStream(context.seed, 'simulate places'), tree);
  const places = designs.map(({ sources }) => placeOf(sources, tips));
  const rows = samples.map(({ name }, sample) => {
    const population = populations.ofSample[sample];
    const { region, lat, lon } = places[population];
    return [name, populations.names[population], region, lat, lon];
  });
  return context.outputs.write(LABELS, PLACES.bytes(rows));
}

export function writeTruth(
  context: ToolContext,
  values: SimulateValues,
  { samples, populations }: Cohort,
  { history, pedigree, seed }: Simulation,
  chromosomeSnps: readonly number[],
): void {
  context.outputs.write(TRUE_TREE, newickBytes(history.tree));
  if (pedigree && hasAdmixture(values)) {
    const shares = trueAncestry(pedigree, seed, chromosomeSnps, values.ploidy);
    const rows = samples.map(({ name }, sample) => [
      name,
      populationOf(populations, sample) ?? null,
      ...shares[sample],
    ]);
    context.outputs.write(
      TRUE_ANCESTRY,
      TRUE_ANCESTRY.plus(history.tree.names.map((name) => [name, name])).bytes(rows),
    );
    context.say('Admixed', counted(shares.filter((own) => !own.includes(1)).length, 'sample'));
  }
  if (pedigree && hasRelatives(values)) {
    const rows = pedigree.relationships.map(({ samples: pair, kinship, degree }) => [
      ...pair.map((sample) => samples[sample].name),
      kinship,
      degree,
    ]);
    TRUE_KINSHIP.write(context.outputs, rows);
    context.say('Related', counted(rows.length, 'pair'));
  }
}
