import { counted, firstFew } from '../../core/text/phrases.ts';
import type { RunRequest } from '../../framework/tool.ts';
import { FEW_SAMPLES } from '../../steps/linkage/populations.ts';
import type { Sizes } from '../data/matching.ts';
import type { Answers } from '../form/answers.ts';
import { DATA_STEPS, following, OWN, onData, type Situation, type Step, type Wizard } from './wizard.ts';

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

const analysis = ({ valuesOf }: Situation): string => String(valuesOf(OWN).analysis ?? 'ld');

/** Those that were ticked; at first, all that are large enough, or all if fewer than two are. */
function chosen({ populations, valuesOf }: Situation): Sizes {
  const ticked = String(valuesOf(OWN).pop ?? '').split(',');
  const known = populations.filter(([name]) => ticked.includes(name));
  const large = populations.filter(([, size]) => size >= FEW_SAMPLES);
  return known.length > 0 ? known : large.length > 1 ? large : populations;
}

/** The size of the smallest chosen population, if others are larger. */
function smallestSize(situation: Situation): number | undefined {
  const sizes = chosen(situation).map(([, size]) => size);
  return new Set(sizes).size > 1 ? Math.min(...sizes) : undefined;
}

/** With fewer SNPs a window has hardly any haplotypes, and with more nearly all of them are private. */
const SNPS_IN_WINDOW = { least: 2, most: 25 };
const WINDOWS_KB = [0.1, 1, 10, 100, 1000].flatMap((power) => [power, 2 * power, 5 * power]);

function fittingWindows({ overview }: Situation): Answers {
  const snpsIn = (kb: number): number => (1000 * kb) / (overview?.spacing ?? Number.NaN);
  const fitting = WINDOWS_KB.filter((kb) => snpsIn(kb) >= SNPS_IN_WINDOW.least && snpsIn(kb) <= SNPS_IN_WINDOW.most);
  return fitting.length > 1 ? { windowKb: fitting.join(',') } : {};
}

function drawsSamples(situation: Situation): boolean {
  return (
    analysis(situation) === 'ld' && smallestSize(situation) !== undefined && situation.valuesOf(OWN).sizes !== 'all'
  );
}

function populationsStep({ populations }: Situation): Step {
  const judge = (ticked: string[]): { told?: string; problem?: string } => {
    if (ticked.length === 0) return { problem: 'Tick at least one.' };
    const small = populations.filter(([, size]) => size < FEW_SAMPLES).map(([name]) => name);
    const told = `With fewer than ${FEW_SAMPLES} samples, much of LD and of private haplotypes is chance: ${firstFew(small)}.`;
    return small.length > 0 ? { told } : {};
  };
  return {
    kind: 'tick',
    title: 'Which to compare',
    question: 'Which populations should be compared?',
    key: 'pop',
    judge,
  };
}

function sizesStep(smallest: number): Step {
  return {
    kind: 'choice',
    title: 'Sample sizes',
    question: 'The populations differ in size, and a smaller sample shows more LD by chance alone.',
    tool: OWN,
    key: 'sizes',
    options: [
      {
        value: 'equal',
        label: `Draw ${counted(smallest, 'sample')} from each`,
        about: 'so that the curves can be compared',
      },
      { value: 'all', label: 'Use all samples', about: 'each curve is surer, but they differ by size too' },
    ],
  };
}

function requests(situation: Situation): RunRequest[] {
  const { populations, hasUnlabelled, out, seed, valuesOf } = situation;
  const tool = analysis(situation);
  const names = chosen(situation).map(([name]) => name);
  const some = names.length > 0 && (names.length < populations.length || hasUnlabelled) ? { pop: names } : {};
  if (!drawsSamples(situation)) return [onData(tool, situation, { ...some, ...(valuesOf(tool).draw ? { seed } : {}) })];
  const draw = onData('sample', situation, { ...some, perPop: smallestSize(situation), seed, out: `${out}-equal` });
  return [draw, following(situation, draw)(`${out}-equal_1`, tool, { out })];
}

export const compareWizard: Wizard = {
  name: 'compare',
  title: 'Compare LD or haplotypes',
  purpose: 'Decay or sharing, between populations',
  keywords: ['ld', 'linkage', 'haplo-share'],
  folder: analysis,
  presets(situation) {
    const smallest = smallestSize(situation);
    const pop = chosen(situation)
      .map(([name]) => name)
      .join(',');
    const isHaploid = situation.data.values.ploidy === 1 || situation.overview?.files.some(({ haploid }) => haploid);
    const draw: Answers = smallest === undefined ? {} : { draw: String((isHaploid ? 1 : 2) * smallest) };
    return { [OWN]: { analysis: 'ld', sizes: 'equal', pop }, 'haplo-share': { ...draw, ...fittingWindows(situation) } };
  },
  steps(situation) {
    const smallest = analysis(situation) === 'ld' ? smallestSize(situation) : undefined;
    return [
      ...DATA_STEPS,
      ...(situation.populations.length > 1 ? [populationsStep(situation)] : []),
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
            about: situation.overview?.files.every(({ phased, haploid }) => phased || haploid)
              ? 'private and shared haplotypes'
              : 'needs phase, which your data seems to lack',
          },
        ],
      },
      ...(smallest === undefined ? [] : [sizesStep(smallest)]),
      SETTINGS[analysis(situation)],
    ];
  },
  plan: (situation) =>
    analysis(situation) === 'ld'
      ? `${drawsSamples(situation) ? 'Draws equal numbers of samples, measures' : 'Measures'} r² and |D'| between nearby SNPs in each population, and draws their decay with distance.`
      : 'Counts, window by window, the haplotypes that each group shares with the others, and those that are its own.',
  requests,
};
