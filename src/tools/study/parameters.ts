import type { Parameters, ValuesOf } from '../../framework/parameters.ts';
import { permutationsParameter } from '../../steps/populations/permutations.ts';
import { ancestryParameters } from '../ancestry/parameters.ts';
import { filterParameters } from '../filter/parameters.ts';
import { individualParameters } from '../ind-dist/run.ts';
import { pcaParameters } from '../pca/run.ts';
import { snpParameters } from '../pca/usable-snps.ts';
import { populationParameters } from '../pop-dist/parameters.ts';
import { statsParameters } from '../stats/parameters.ts';

const { geno, maf, hwe, mind, hweTest, eachPop, missingBins, mafBins } = filterParameters;
const { measure, bootstrap, blockKb, outgroup, matrix, noTree, keepNegative } = populationParameters;
const { default: allReports, ...report } = statsParameters.report;
const { default: _, ...clusters } = ancestryParameters.k;
const advanced = true;

/** Beyond this, the files that grow with the populations or their pairs take gigabytes, and must be asked for. */
export const MANY_POPULATIONS = 100;
/** Rarer alleles add only noise to a PCA and to ancestry proportions. */
export const STRUCTURE_MAF = snpParameters.maf.default;
export const ALL_REPORTS = [...allReports];

/** The flags of the steps, with defaults that suit a first look at most data. */
export const studyParameters = {
  geno: { ...geno, default: 0.2 },
  maf: { ...maf, default: 'auto' },
  hwe: { ...hwe, default: 'auto', help: `${hwe.help} Used only where populations are labelled.` },
  mind: { ...mind, default: 0.5 },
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
  permutations: {
    ...permutationsParameter,
    help: 'How often to shuffle labels for the p-values of AMOVA and isolation by distance, where the population file has a grouping or coordinates. 0 is no test.',
    advanced,
  },
  hweTest: { ...hweTest, advanced },
  eachPop: { ...eachPop, advanced },
  missingBins,
  mafBins,
  report: { ...report, absent: `all, but none with more than ${MANY_POPULATIONS} populations`, advanced },
  keepReplicates: {
    kind: 'flag',
    label: 'Always write replicates',
    help: `Write the .boot.phy files of bootstrap replicates even with more than ${MANY_POPULATIONS} populations.`,
    advanced,
  },
  info: { ...statsParameters.info, advanced },
  alpha: { ...statsParameters.alpha, advanced },
  matrix,
  noTree,
  keepNegative,
} as const satisfies Parameters;

export type StudyValues = ValuesOf<typeof studyParameters>;
