/** The data step is the command `peas sets`. It is defined as a tool is, but writes a folder and is in no menu. */
import { type InputValues, inputParameters } from '../../framework/input-parameters.ts';
import { type Parameters, resolveValues, type Values, type ValuesOf } from '../../framework/parameters.ts';
import type { Tool } from '../../framework/tool.ts';
import { checkBins, filterParameters } from '../../steps/filtering/parameters.ts';
import { USUAL_PRUNING } from '../../steps/pruning/unlinked.ts';
import type { SetName } from '../../steps/sets/set-file.ts';
import { KILOBASES } from '../../steps/windows/parameters.ts';

/** The keys of `filters`: those of the tool filter, and how the set `unlinked` is pruned. */
export const setParameters = {
  ...filterParameters,
  pruneR2: {
    kind: 'number',
    min: 0,
    max: 1,
    default: USUAL_PRUNING.r2,
    label: 'Unlinked: r² at most',
    help: 'For the set unlinked: of two SNPs whose squared genotype correlation is higher, the rarer is dropped.',
    advanced: true,
  },
  pruneKb: {
    kind: 'number',
    ...KILOBASES,
    default: USUAL_PRUNING.windowKb,
    label: 'Unlinked: window',
    help: 'For the set unlinked: compare the SNPs that are at most this far apart.',
    advanced: true,
  },
  noPrune: { kind: 'flag', label: 'No pruning by LD', help: 'Do not prune the set unlinked.', advanced: true },
} as const satisfies Parameters;

export type SetValues = ValuesOf<typeof setParameters> & InputValues;

const OF_TABLES = ['missingBins', 'mafBins'];
const OF_UNLINKED = ['pruneR2', 'pruneKb', 'noPrune', 'onePerLocus', 'seed'];

/** For each set, the values that cannot change it. */
export const LATER_FILTERS: Record<SetName, string[]> = {
  all: [...OF_TABLES, ...OF_UNLINKED, 'maf', 'mac'],
  common: [...OF_TABLES, ...OF_UNLINKED],
  unlinked: OF_TABLES,
};

export function drawsSnps({ onePerLocus }: Values): boolean {
  return onePerLocus === 'random';
}

export function checkSetValues(given: Values): void {
  checkBins(resolveValues({ ...setParameters, ...inputParameters }, given) as SetValues);
}

/** `makeSets` gives it its work. */
export const setsDefinition: Tool = {
  name: 'sets',
  title: 'Sets of SNPs',
  purpose: "Filter once, for all of a project's analyses",
  group: 'Prepare data',
  rank: 0,
  keywords: [],
  input: 'genotypes',
  parameters: setParameters,
  example: 'sets data.vcf.gz --pops pops.tsv --geno 0.2 --mac 3 --dir sets',
  outputs: [],
  check: (values) => checkBins(values as never),
  draws: (values) => drawsSnps(values as Values),
  run: async () => ({ facts: {}, views: [] }),
};
