import { DATA_STEPS, OWN, onData, type Situation, type Step, type Wizard } from './wizard.ts';

const SETTINGS: Record<string, Step> = {
  ld: {
    kind: 'fields',
    title: 'Distances and SNPs',
    question: 'Over what distance, and with which SNPs?',
    tool: 'ld',
    keys: ['maxKb', 'binKb', 'maf'],
  },
  'haplo-share': {
    kind: 'fields',
    title: 'Windows and groups',
    question: 'In which windows, and between which groups?',
    tool: 'haplo-share',
    keys: ['windowKb', 'minSnps', 'group', 'draw', 'repeats'],
  },
};

const analysis = ({ valuesOf }: Situation): string => String(valuesOf(OWN).analysis);

export const compareWizard: Wizard = {
  name: 'compare',
  title: 'Compare LD or haplotypes',
  purpose: 'Decay or sharing, between populations',
  keywords: ['ld', 'linkage', 'haplo-share'],
  out: 'peas-results/compared',
  presets: { [OWN]: { analysis: 'ld' } },
  steps: (situation) => [
    ...DATA_STEPS,
    {
      kind: 'choice',
      title: 'Analysis',
      question: 'What should be compared between the populations?',
      tool: OWN,
      key: 'analysis',
      options: [
        { value: 'ld', label: 'Linkage disequilibrium', about: 'how fast r² falls with distance' },
        {
          value: 'haplo-share',
          label: 'Haplotype sharing',
          about: situation.overview?.files.every(({ phased }) => phased)
            ? 'private and shared haplotypes'
            : 'needs phase, which your data seems to lack',
        },
      ],
    },
    SETTINGS[analysis(situation)],
  ],
  plan: (situation) =>
    analysis(situation) === 'ld'
      ? "Measures r² and |D'| between nearby SNPs in each population, and draws their decay with distance in one chart."
      : 'Counts, window by window, the haplotypes that each group shares with the others, and those that are its own.',
  requests(situation) {
    const tool = analysis(situation);
    return [onData(tool, situation, situation.valuesOf(tool).draw ? { seed: situation.seed } : {})];
  },
};
