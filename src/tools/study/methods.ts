/** The sentences of the methods paragraph on each analysis. Each is made from what its step really did. */
import { VERSION } from '../../core/installation.ts';
import { listed } from '../../core/text/phrases.ts';
import type { TreeView, View } from '../../figures/model.ts';
import type { Method } from '../../steps/report/write-report.ts';
import { MEASURES } from '../pop-dist/method.ts';
import type { StudyValues } from './parameters.ts';

const CITATIONS = {
  peas: 'Xu S, Gupta S, Jin L (2010) PEAS V1.0: a package for elementary analysis of SNP data. Mol Ecol Resour 10:1085-1088.',
  fis: 'Nei M, Chesser RK (1983) Estimation of fixation indices and gene diversities. Ann Hum Genet 47:253-259.',
  sharing:
    'Bowcock AM, Ruiz-Linares A, Tomfohrde J, Minch E, Kidd JR, Cavalli-Sforza LL (1994) High resolution of human evolutionary trees with polymorphic microsatellites. Nature 368:455-457.',
  joining:
    'Saitou N, Nei M (1987) The neighbor-joining method: a new method for reconstructing phylogenetic trees. Mol Biol Evol 4:406-425.',
  scaling:
    'Gower JC (1966) Some distance properties of latent root and vector methods used in multivariate analysis. Biometrika 53:325-338.',
};

export const PROGRAM: Method = {
  text: `Genotypes were analysed with PEAS Workbench ${VERSION}, an independent implementation of PEAS.`,
  citations: [CITATIONS.peas],
};

export function diversityMethod(labelled: boolean, hasFis: boolean): Method {
  const scope = labelled ? 'in each population' : 'over all samples';
  return hasFis
    ? {
        text: `Observed and expected heterozygosity were averaged over SNPs ${scope}, and FIS is 1 − ΣHo/ΣHs with Hs corrected for sample size.`,
        citations: [CITATIONS.fis],
      }
    : { text: `Expected heterozygosity was averaged over SNPs ${scope}.`, citations: [] };
}

/** `bootstrap` is such as "100 replicates of 21 windows of 50 kb". */
export function differentiationMethods(
  { measure, keepNegative }: StudyValues,
  { populations, bootstrap, seed }: { populations: number; bootstrap?: string; seed: number },
): Method[] {
  const measures = measure.map((name) => MEASURES[name]);
  const relative = measures.filter(({ dependsOnSnpSet }) => dependsOnSnpSet).map(({ title }) => title);
  const notes = [
    `Each pair was compared at the SNPs called in both, by sums over SNPs${keepNegative ? '' : ', and any negative estimate was set to 0'}.`,
    relative.length > 0 &&
      `The scale of ${listed(relative)} depends on the share of rare and monomorphic SNPs, so values compare only within this SNP set.`,
    bootstrap && `95% percentile intervals come from a bootstrap with ${bootstrap} (seed ${seed}).`,
  ];
  return [
    {
      text: `Distances between ${populations} populations were measured as ${listed(measures.map(({ title }) => title))}.`,
      citations: measures.map(({ citation }) => citation),
    },
    { text: notes.filter(Boolean).join(' '), citations: [] },
  ];
}

export function sharingMethods(hasCoordinates: boolean): Method[] {
  const distance =
    'The distance between two individuals is the share of alleles that differ at the SNPs called in both.';
  const scaling = 'Principal coordinates are the classical scaling of that matrix.';
  return [
    { text: distance, citations: [CITATIONS.sharing] },
    ...(hasCoordinates ? [{ text: scaling, citations: [CITATIONS.scaling] }] : []),
  ];
}

/** From the trees themselves: an outgroup that is a sample roots only that of individuals. */
export function treeMethods(tips: 'populations' | 'individuals', views: View[], outgroup?: string): Method[] {
  const trees = views.filter((view): view is TreeView => view.kind === 'tree').map(({ tree }) => tree);
  if (trees.length === 0) return [];
  const [subject, was] = trees.length > 1 ? ['Trees', 'were'] : ['The tree', 'was'];
  const root = trees.every(({ rooted }) => rooted) ? `rooted on ${outgroup}` : 'left unrooted';
  const hasSupport = trees.some(({ support }) => support?.some((value) => value !== null));
  const support = hasSupport ? '; support is the percentage of replicate trees that contain a split' : '';
  const text = `${subject} of ${tips} ${was} built by neighbour-joining and ${root}${support}.`;
  return [{ text, citations: [CITATIONS.joining] }];
}
