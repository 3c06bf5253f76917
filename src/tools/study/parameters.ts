import type { Parameters, ValuesOf } from '../../framework/parameters.ts';
import { filterParameters } from '../filter/parameters.ts';
import { individualParameters } from '../ind-dist/run.ts';
import { populationParameters } from '../pop-dist/parameters.ts';
import { statsParameters } from '../stats/parameters.ts';

const { geno, maf, hwe, mind, hweTest, eachPop, missingBins, mafBins } = filterParameters;
const { measure, bootstrap, blockKb, outgroup, matrix, noTree, keepNegative } = populationParameters;
const { default: allReports, ...report } = statsParameters.report;
const advanced = true;

/** Beyond this, the files that grow with the populations or their pairs take gigabytes, and must be asked for. */
export const MANY_POPULATIONS = 100;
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
  axes: { ...individualParameters.axes, advanced },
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
