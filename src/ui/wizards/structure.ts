import type { RunRequest } from '../../framework/tool.ts';
import {
  DATA_STEPS,
  following,
  isLarge,
  OWN,
  onData,
  PRUNING_STEP,
  QUALITY_PRESETS,
  qualityStep,
  type Situation,
  type Wizard,
} from './wizard.ts';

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

export const structureWizard: Wizard = {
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
