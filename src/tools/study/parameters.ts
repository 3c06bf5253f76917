import type { Parameters, ValuesOf } from '../../framework/parameters.ts';
import { filterParameters, sequencedParameters } from '../../steps/filtering/parameters.ts';
import { permutationsParameter } from '../../steps/populations/permutations.ts';
import { snpParameters } from '../../steps/structure/usable-snps.ts';
import { ancestryParameters } from '../ancestry/parameters.ts';
import { individualParameters } from '../ind-dist/tool.ts';
import { pcaParameters } from '../pca/tool.ts';
import { populationParameters } from '../pop-dist/tool.ts';
import { statsParameters } from '../stats/parameters.ts';

const { geno, maf, hwe, mind, hweTest, eachPop, missingBins, mafBins } = filterParameters;
const { measure, bootstrap, blockKb, outgroup, matrix, noTree, keepNegative } = populationParameters;
const { default: _, ...clusters } = ancestryParameters.k;
const advanced = true;

/** Rarer alleles add only noise to a PCA and to ancestry proportions. */
export const STRUCTURE_MAF = snpParameters.maf.default;

/** The flags of the steps, with defaults that suit a first look at most data. */
export const studyParameters = {
  geno: { ...geno, default: 0.2 },
  maf: { ...maf, default: 'auto' },
  hwe: { ...hwe, default: 'auto', help: `${hwe.help} Used only where populations are labelled.` },
  mind: { ...mind, default: 0.5 },
  ...sequencedParameters,
  measure,
  bootstrap: {
    ...bootstrap,
    default: 100,
    help: 'Resample the SNPs this many times, for intervals and support among populations. 0 is off.',
  },
  blockKb: { ...blockKb, default: 'auto' },
  outgroup: { ...outgroup, help: 'Root the trees on this population, or the tree of individuals on this sample.' },
  k: {
    ...clusters,
    absent: 'no ancestry',
    label: 'Ancestry clusters (K)',
    help: 'Also estimate ancestry proportions, for these numbers of clusters: one, a range such as 2-6, or a list.',
  },
  starts: { ...ancestryParameters.starts, when: ({ k }) => Boolean(k), advanced },
  cv: { ...ancestryParameters.cv, when: ({ k }) => Boolean(k), advanced },
  axes: { ...individualParameters.axes, advanced },
  components: {
    ...pcaParameters.axes,
    min: 0,
    label: 'Principal components',
    help: 'How many principal components to compute; 0 for no PCA.',
    advanced,
  },
  noPrune: {
    kind: 'flag',
    label: 'No pruning by LD',
    help: 'Use linked SNPs too for the PCA and for ancestry. The other analyses always do.',
    advanced,
  },
  groupColumn: {
    kind: 'text',
    placeholder: 'NAME',
    absent: 'one titled group, region or the like',
    label: 'Column of groups',
    help: 'The column of the population file that groups the populations for AMOVA, or none.',
    advanced,
  },
  permutations: {
    ...permutationsParameter,
    help: 'How often to shuffle labels for the p-values of AMOVA and isolation by distance, where the population file has a grouping or coordinates. 0 is no test.',
    advanced,
  },
  hweTest: { ...hweTest, advanced },
  eachPop: { ...eachPop, advanced },
  missingBins,
  mafBins,
  report: { ...statsParameters.report, advanced },
  noReplicates: populationParameters.noReplicates,
  info: { ...statsParameters.info, advanced },
  alpha: { ...statsParameters.alpha, advanced },
  matrix,
  noTree,
  keepNegative,
} as const satisfies Parameters;

export type StudyValues = ValuesOf<typeof studyParameters>;
