/** The sentences of the methods paragraph on each analysis. Each is made from what its step really did. */
import { VERSION } from '../../core/installation.ts';
import type { Method } from '../../core/references.ts';
import { counted, grouped, listed } from '../../core/text/phrases.ts';
import type { TreeView, View } from '../../figures/model.ts';
import { MEASURES } from '../../steps/pair-terms/method.ts';
import { USUAL_PRUNING } from '../../steps/pruning/unlinked.ts';
import { STRUCTURE_MAF, type StudyValues } from './parameters.ts';

export const PROGRAM: Method = {
  text: `Genotypes were analysed with PEAS Workbench ${VERSION}, an independent implementation of PEAS.`,
  citations: ['xu2010'],
};

export function diversityMethod(labelled: boolean, hasFis: boolean): Method {
  const scope = labelled ? 'in each population' : 'over all samples';
  return hasFis
    ? {
        text: `Observed and expected heterozygosity were averaged over SNPs ${scope}, and FIS is 1 − ΣHo/ΣHs with Hs corrected for sample size.`,
        citations: ['nei1983chesser'],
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
  return snps > 0 ? [counts, { text, citations: ['elmousadik1996'] }] : [counts];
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
  return [{ text, citations: ['excoffier1992'] }];
}

export function mantelMethods(ofPopulations: boolean, test: PermutationTest): Method[] {
  const pair = ofPopulations
    ? 'FST/(1 − FST), by Weir & Cockerham, with the logarithm of great-circle distance between populations'
    : 'allele-sharing distance with great-circle distance between individuals';
  const text = `Isolation by distance was measured as the Mantel correlation of ${pair}${tested(test)}.`;
  return [{ text, citations: ofPopulations ? ['mantel1967', 'rousset1997'] : ['mantel1967'] }];
}

export function sharingMethods(hasCoordinates: boolean): Method[] {
  const distance =
    'The distance between two individuals is the share of alleles that differ at the SNPs called in both.';
  const scaling = 'Principal coordinates are the classical scaling of that matrix.';
  return [
    { text: distance, citations: ['bowcock1994'] },
    ...(hasCoordinates ? [{ text: scaling, citations: ['gower1966'] } satisfies Method] : []),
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
  return [{ text, citations: ['patterson2006'] }];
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
      citations: ['alexander2009'],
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
  return [{ text, citations: ['saitou1987'] }];
}
