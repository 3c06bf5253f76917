/** The files that say what was simulated. */
import { populationOf } from '../../core/genotypes/populations.ts';
import { randomStream } from '../../core/resampling/random.ts';
import { counted } from '../../core/text/phrases.ts';
import { tableBytes } from '../../core/text/table.ts';
import { newickBytes } from '../../core/trees/newick.ts';
import type { Tree } from '../../core/trees/tree.ts';
import type { ToolContext } from '../../framework/tool.ts';
import type { Output } from '../../framework/tool-outputs.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { LABELS } from '../../steps/output/labels.ts';
import { placeOf, placeTips } from './geography.ts';
import { trueAncestry } from './inheritance.ts';
import type { SimulateValues } from './parameters.ts';
import type { PopulationDesign } from './pedigree.ts';
import type { Simulation } from './segment.ts';

type Cohort = Pick<Dataset, 'samples' | 'populations'>;

const hasAdmixture = ({ admixed, mixture }: SimulateValues): boolean => admixed > 0 || mixture !== undefined;
const hasRelatives = ({ families, duplicates }: SimulateValues): boolean => families + duplicates > 0;

const TRUE_TREE: Output = {
  ending: '.true.nwk',
  kind: 'other',
  about: 'the true tree',
  help: 'the true tree; the path between two populations is their expected FST',
};

const TRUE_ANCESTRY: Output<SimulateValues> = {
  ending: '.true.ancestry.tsv',
  kind: 'table',
  about: 'the true ancestry proportions',
  help: 'with --admixed or --mixture: sample pop, and the share of its alleles from each population of the tree',
  when: hasAdmixture,
};

const TRUE_KINSHIP: Output<SimulateValues> = {
  ending: '.true.kinship.tsv',
  kind: 'table',
  about: 'the true relatives',
  help: 'with --families or --duplicates: sample1 sample2 kinship degree, as the pedigree has them',
  when: hasRelatives,
};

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
  return context.outputs.write(LABELS, tableBytes([['sample', 'pop', 'region', 'lat', 'lon'], ...rows]));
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
    context.outputs.write(TRUE_ANCESTRY, tableBytes([['sample', 'pop', ...history.tree.names], ...rows]));
    context.say('Admixed', counted(shares.filter((own) => !own.includes(1)).length, 'sample'));
  }
  if (pedigree && hasRelatives(values)) {
    const rows = pedigree.relationships.map(({ samples: pair, kinship, degree }) => [
      ...pair.map((sample) => samples[sample].name),
      kinship,
      degree,
    ]);
    context.outputs.write(TRUE_KINSHIP, tableBytes([['sample1', 'sample2', 'kinship', 'degree'], ...rows]));
    context.say('Related', counted(rows.length, 'pair'));
  }
}
