/** The sentences of the methods paragraph on each analysis. Each is made from what its step really did. */
import { VERSION } from '../../core/installation.ts';
import { counted, grouped, listed } from '../../core/text/phrases.ts';
import type { TreeView, View } from '../../figures/model.ts';
import { MEASURES } from '../../steps/pair-terms/method.ts';
import { USUAL_PRUNING } from '../../steps/pruning/run.ts';
import type { RelativesScreening } from '../../steps/relatives/checks.ts';
import type { Method } from '../../steps/report/write-report.ts';
import { STRUCTURE_MAF, type StudyValues } from './parameters.ts';

const CITATIONS = {
  peas: 'Xu S, Gupta S, Jin L (2010) PEAS: A Package for Elementary Analysis of SNP Data. CAS-MPG Partner Institute for Computational Biology, Shanghai.',
  fis: 'Nei M, Chesser RK (1983) Estimation of fixation indices and gene diversities. Ann Hum Genet 47:253-259.',
  richness:
    'El Mousadik A, Petit RJ (1996) High level of genetic differentiation for allelic richness among populations of the argan tree [Argania spinosa (L.) Skeels] endemic to Morocco. Theor Appl Genet 92:832-839.',
  amova:
    'Excoffier L, Smouse PE, Quattro JM (1992) Analysis of molecular variance inferred from metric distances among DNA haplotypes: application to human mitochondrial DNA restriction data. Genetics 131:479-491.',
  mantel:
    'Mantel N (1967) The detection of disease clustering and a generalized regression approach. Cancer Res 27:209-220.',
  linearised:
    'Rousset F (1997) Genetic differentiation and estimation of gene flow from F-statistics under isolation by distance. Genetics 145:1219-1228.',
  kinship:
    'Manichaikul A, Mychaleckyj JC, Rich SS, Daly K, Sale M, Chen WM (2010) Robust relationship inference in genome-wide association studies. Bioinformatics 26:2867-2873.',
  components: 'Patterson N, Price AL, Reich D (2006) Population structure and eigenanalysis. PLoS Genet 2:e190.',
  admixture:
    'Alexander DH, Novembre J, Lange K (2009) Fast model-based estimation of ancestry in unrelated individuals. Genome Res 19:1655-1664.',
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

export function richnessMethods(alleles: number, snps: number): Method[] {
  const counts = { text: 'Private alleles were counted at the SNPs called in every population.', citations: [] };
  const text = `Allelic richness was rarefied to ${counted(alleles, 'allele')}, at the ${counted(snps, 'SNP')} with so many in every population.`;
  return snps > 0 ? [counts, { text, citations: [CITATIONS.richness] }] : [counts];
}

interface PermutationTest {
  permutations: number;
  seed: number;
}

function tested({ permutations, seed }: PermutationTest): string {
  return permutations > 0 ? `, and tested with ${counted(permutations, 'permutation')} (seed ${seed})` : '';
}

export function amovaMethods(column: string, test: PermutationTest): Method[] {
  const text = `The variance was split by AMOVA, with the populations grouped by ${column}${tested(test)}.`;
  return [{ text, citations: [CITATIONS.amova] }];
}

export function mantelMethods(ofPopulations: boolean, test: PermutationTest): Method[] {
  const pair = ofPopulations
    ? 'FST/(1 − FST), by Weir & Cockerham, with the logarithm of great-circle distance between populations'
    : 'allele-sharing distance with great-circle distance between individuals';
  const text = `Isolation by distance was measured as the Mantel correlation of ${pair}${tested(test)}.`;
  return [{ text, citations: [CITATIONS.mantel, ...(ofPopulations ? [CITATIONS.linearised] : [])] }];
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

export function relativesMethods({ duplicates, firstDegree, snpCount }: RelativesScreening): Method[] {
  if (duplicates === null) return [];
  const sought = firstDegree === null ? 'duplicates' : 'duplicates and first-degree relatives';
  const pairs = duplicates + (firstDegree ?? 0);
  const found =
    pairs === 0
      ? 'None were found.'
      : `The samples of the ${counted(pairs, 'pair')} that ${pairs === 1 ? 'was' : 'were'} found were kept.`;
  const how = `by KING-robust kinship at ${counted(snpCount, 'autosomal SNP')}, or by allele sharing where heterozygotes were too few`;
  return [
    { text: `Samples were screened for ${sought} ${how}.`, citations: [CITATIONS.kinship] },
    { text: found, citations: [] },
  ];
}

function describeSnps(snps: number, pruned: boolean): string {
  const { r2, windowKb } = USUAL_PRUNING;
  const pruning = pruned
    ? `after pruning to r² of at most ${r2} within ${grouped(windowKb)} kb`
    : 'without pruning for LD';
  return `${counted(snps, 'SNP')} with a minor allele frequency of at least ${STRUCTURE_MAF} over all samples, ${pruning}`;
}

export function pcaMethods(snps: number, pruned: boolean): Method[] {
  const text = `Principal components were computed from ${describeSnps(snps, pruned)}; genotypes were standardised, and missing calls set to the mean.`;
  return [{ text, citations: [CITATIONS.components] }];
}

export function ancestryMethods(
  { k, starts, cv, seed }: { k: string; starts: number; cv: number; seed: number },
  snps: number,
  pruned: boolean,
): Method[] {
  const validated = cv > 0 ? `, and its error was measured by ${cv}-fold cross-validation` : '';
  return [
    {
      text: `Ancestry proportions were estimated for K = ${k} by maximum likelihood under the model of ADMIXTURE, from ${describeSnps(snps, pruned)}.`,
      citations: [CITATIONS.admixture],
    },
    {
      text: `For each K the best fit of ${counted(starts, 'start')} was kept${validated} (seed ${seed}).`,
      citations: [],
    },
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
