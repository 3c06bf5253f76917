import type { RunRequest } from '../../framework/tool.ts';
import type { Answers } from '../form/answers.ts';
import { compareWizard } from './compare.ts';
import { prepareWizard } from './prepare.ts';
import {
  DATA_STEPS,
  following,
  hasPopulations,
  isLarge,
  OWN,
  onData,
  PRUNING_STEP,
  QUALITY_PRESETS,
  qualityStep,
  type Situation,
  type Wizard,
} from './wizard.ts';

export const treeWizard: Wizard = {
  name: 'tree',
  title: 'From genotypes to a tree',
  purpose: 'Filter, FST, and trees with support',
  keywords: ['study', 'phylogeny', 'neighbour-joining'],
  folder: () => 'study',
  presets: (situation): Record<string, Answers> => (isLarge(situation) ? { study: { report: 'none' } } : {}),
  steps: (situation) => [
    ...DATA_STEPS,
    qualityStep(situation, 'study'),
    {
      kind: 'fields',
      title: 'Measures and bootstrap',
      question: hasPopulations(situation)
        ? 'Which distances, and how many bootstrap replicates?'
        : 'These apply to populations, and none are named. Enter goes on.',
      tool: 'study',
      keys: ['measure', 'bootstrap', 'blockKb', 'outgroup'],
    },
  ],
  plan: (situation) =>
    (hasPopulations(situation)
      ? 'Filters the data, measures diversity and the distances between populations and between individuals, draws their trees and a PCA, looks for relatives, and writes a report.'
      : 'Filters the data, measures diversity and the distances between individuals, draws their tree and a PCA, looks for relatives, and writes a report. FST and support values need populations (step 2).') +
    (isLarge(situation) ? ' The data is large, so the table with a row for each SNP is left out.' : ''),
  requests: (situation) => [onData('study', situation, { seed: situation.seed })],
};

const combineWizard: Wizard = {
  name: 'combine',
  title: 'Combine data sets',
  purpose: 'Find shared loci, check strands, merge',
  keywords: ['merge', 'join', 'shared', 'strand'],
  folder: () => 'merge',
  steps: () => [
    { kind: 'files', title: 'Files', leastFiles: 2 },
    { kind: 'populations', title: 'Populations' },
    {
      kind: 'fields',
      title: 'Matching',
      question: 'When are two SNPs the same locus, and which loci should stay?',
      tool: 'merge',
      keys: ['match', 'ambiguous', 'loci'],
    },
    { kind: 'loci', title: 'Shared loci and strands' },
    {
      kind: 'fields',
      title: 'Format',
      question: 'In which format should the merged genotypes be written?',
      tool: 'merge',
      keys: ['to', 'coding', 'layout'],
    },
  ],
  plan: () =>
    'Writes one genotype file, a population file for it, and a table of every locus that was swapped, flipped or lost.',
  requests: (situation) => [onData('merge', situation)],
};

const KEEP = 'keep';
/** By the kinship above which one of a pair goes. */
const RELATIVES = [
  { value: '0.177', label: 'Drop close relatives', about: 'duplicates, parents and children, siblings' },
  { value: '0.0884', label: 'Drop more', about: 'also half-siblings, aunts and grandparents' },
  { value: '0.354', label: 'Drop only duplicates', about: 'for data that is families by design' },
  { value: KEEP, label: 'Keep all', about: 'relatives are still listed' },
];

const cutoffOf = ({ valuesOf }: Situation): string => String(valuesOf(OWN).relatives);

function requests(situation: Situation): RunRequest[] {
  const { out, seed, overview } = situation;
  const [filtered, pruned] = [`${out}-filtered`, `${out}-pruned`];
  // A .bed is far quicker to write and read again, but cannot hold a haploid call or a name with a space.
  const fits =
    !overview?.files.some(({ haploid }) => haploid) && !overview?.listed.samples.some(({ name }) => /\s/.test(name));
  const packs = isLarge(situation) && fits;
  const filter = onData('filter', situation, { out: filtered, ...(packs && { to: 'bed' }) });
  const after = following(situation, filter);
  const drops = cutoffOf(situation) !== KEEP;
  return [
    filter,
    after(filtered, 'kinship', { out, ...(drops && { cutoff: Number(cutoffOf(situation)) }) }),
    after(filtered, 'prune', { out: pruned, ...(drops && { remove: `${out}.related.txt` }) }),
    after(pruned, 'pca', { out }),
    after(pruned, 'ancestry', { out, seed }),
  ];
}

const structureWizard: Wizard = {
  name: 'structure',
  title: 'Find population structure',
  purpose: 'Drop relatives, prune, PCA and ancestry',
  keywords: ['pca', 'admixture', 'ancestry', 'relatives', 'clusters'],
  folder: () => 'structure',
  presets: () => ({ filter: QUALITY_PRESETS, [OWN]: { relatives: RELATIVES[0].value } }),
  steps: (situation) => [
    ...DATA_STEPS,
    qualityStep(situation, 'filter'),
    {
      kind: 'choice',
      title: 'Relatives',
      question: 'A family can pass for a population. Should one of each pair be dropped?',
      tool: OWN,
      key: 'relatives',
      options: RELATIVES,
    },
    PRUNING_STEP,
    {
      kind: 'fields',
      title: 'Ancestry',
      question: 'How many ancestral populations should be tried?',
      tool: 'ancestry',
      keys: ['k', 'starts', 'cv'],
    },
  ],
  plan: (situation) =>
    `Filters the data, ${cutoffOf(situation) === KEEP ? 'lists' : 'drops'} relatives, prunes SNPs in LD, and then finds principal components and ancestry proportions.`,
  requests,
};

export const WIZARDS: Wizard[] = [treeWizard, combineWizard, prepareWizard, compareWizard, structureWizard];

export function wizardNamed(name: string): Wizard {
  return WIZARDS.find((wizard) => wizard.name === name) as Wizard;
}
