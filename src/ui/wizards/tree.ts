import type { Answers } from '../form/answers.ts';
import { DATA_STEPS, hasPopulations, isLarge, onData, qualityStep, type Wizard } from './wizard.ts';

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
