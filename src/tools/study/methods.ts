import { VERSION } from '../../core/installation.ts';
import { counted, grouped } from '../../core/text/phrases.ts';
import { formatValue } from '../../framework/parameters.ts';
import type { Method } from '../../steps/report/write-report.ts';
import { MEASURES } from '../pop-dist/method.ts';
import type { StudyValues } from './parameters.ts';

const CITATIONS = {
  peas: 'Xu S, Gupta S, Jin L (2010) PEAS V1.0: a package for elementary analysis of SNP data. Mol Ecol Resour 10:1085-1088.',
  exactTest:
    'Wigginton JE, Cutler DJ, Abecasis GR (2005) A note on exact tests of Hardy-Weinberg equilibrium. Am J Hum Genet 76:887-893.',
  sharing:
    'Mountain JL, Cavalli-Sforza LL (1997) Multilocus genotypes, a tree of individuals, and human evolutionary history. Am J Hum Genet 61:705-718.',
  joining:
    'Saitou N, Nei M (1987) The neighbor-joining method: a new method for reconstructing phylogenetic trees. Mol Biol Evol 4:406-425.',
  scaling:
    'Gower JC (1966) Some distance properties of latent root and vector methods used in multivariate analysis. Biometrika 53:325-338.',
};

/** What a study really did, which the data decides as much as the flags. */
export interface StudyCourse {
  samples: { before: number; after: number };
  snps: { before: number; after: number };
  labelled: boolean;
  /** 0 where populations were not compared. */
  populationsCompared: number;
  /** Such as "100 replicates of 21 windows of 50 kb". */
  bootstrap?: string;
  seed: number;
  comparedIndividuals: boolean;
  hasTree: { populations: boolean; individuals: boolean };
  hasCoordinates: boolean;
}

const asPercent = (fraction: number): string => `${Number((fraction * 100).toPrecision(12))}%`;

function listed(items: string[], conjunction: string): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}`;
}

function filtering(
  { mind, geno, maf, hwe, hweTest, eachPop }: StudyValues,
  { samples, snps, labelled }: StudyCourse,
): Method {
  const scope = eachPop ? ' in any population' : '';
  const testsHwe = labelled && hwe > 0;
  const test = hweTest === 'exact' ? 'the exact test' : "Pearson's chi-square test";
  const causes = [
    geno < 1 && `more than ${asPercent(geno)} missing calls${scope}`,
    maf > 0 && `a minor allele frequency below ${formatValue(maf)}${scope}`,
    testsHwe && `a Hardy-Weinberg p-value below ${formatValue(hwe)} in any population by ${test}`,
  ].filter((cause) => cause !== false);
  const sentences = [
    mind < 1 && `Samples with more than ${asPercent(mind)} missing calls were removed.`,
    causes.length > 0 && `SNPs with ${listed(causes, 'or')} were removed.`,
    `This left ${grouped(samples.after)} of ${counted(samples.before, 'sample')} and ${grouped(snps.after)} of ${counted(snps.before, 'SNP')}.`,
  ];
  return {
    text: sentences.filter(Boolean).join(' '),
    citations: testsHwe && hweTest === 'exact' ? [CITATIONS.exactTest] : [],
  };
}

function differentiation({ measure, keepNegative }: StudyValues, course: StudyCourse): Method[] {
  const measures = measure.map((name) => MEASURES[name]);
  const relative = measures.filter(({ dependsOnSnpSet }) => dependsOnSnpSet).map(({ title }) => title);
  const titles = listed(
    measures.map(({ title }) => title),
    'and',
  );
  const notes = [
    `Each pair was compared at the SNPs called in both, by sums over SNPs${keepNegative ? '' : ', and negative estimates were set to 0'}.`,
    relative.length > 0 &&
      `The scale of ${listed(relative, 'and')} depends on the share of rare and monomorphic SNPs, so values compare only within this SNP set.`,
    course.bootstrap &&
      `95% percentile intervals come from a bootstrap with ${course.bootstrap} (seed ${course.seed}).`,
  ];
  return [
    {
      text: `Distances between ${course.populationsCompared} populations were measured as ${titles}.`,
      citations: measures.map(({ citation }) => citation),
    },
    { text: notes.filter(Boolean).join(' '), citations: [] },
  ];
}

function trees({ outgroup }: StudyValues, { hasTree, bootstrap }: StudyCourse): Method {
  const kinds = listed(
    [hasTree.populations && 'populations', hasTree.individuals && 'individuals'].filter((kind) => kind !== false),
    'and',
  );
  const support =
    hasTree.populations && bootstrap
      ? ', and support among populations is the percentage of replicate trees that contain a split'
      : '';
  const root = outgroup === undefined ? '' : ` with ${outgroup} as the outgroup`;
  return {
    text: `Trees of ${kinds} were built by neighbour-joining${root}${support}.`,
    citations: [CITATIONS.joining],
  };
}

/** The methods paragraph of the report. */
export function studyMethods(values: StudyValues, course: StudyCourse): Method[] {
  const program = `Genotypes were analysed with PEAS Workbench ${VERSION}, an independent implementation of PEAS.`;
  const sharing =
    'The distance between two individuals is the share of alleles that differ at the SNPs called in both.';
  return [
    { text: program, citations: [CITATIONS.peas] },
    filtering(values, course),
    course.populationsCompared > 0 && differentiation(values, course),
    course.comparedIndividuals && { text: sharing, citations: [CITATIONS.sharing] },
    course.hasCoordinates && {
      text: 'Principal coordinates are the classical scaling of that matrix.',
      citations: [CITATIONS.scaling],
    },
    (course.hasTree.populations || course.hasTree.individuals) && trees(values, course),
  ]
    .flat()
    .filter((method) => method !== false);
}
