import { onData, type Wizard } from './wizard.ts';

export const combineWizard: Wizard = {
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
