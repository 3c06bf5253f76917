import type { RunRequest } from '../../framework/tool.ts';
import { comparesPopulations, TARGET_MENU } from '../../tools/export/registry.ts';
import {
  DATA_STEPS,
  following,
  OWN,
  onData,
  PRUNING_STEP,
  QUALITY_PRESETS,
  qualityStep,
  type Situation,
  type Step,
  type Wizard,
} from './wizard.ts';

export const TARGETS = TARGET_MENU.map(({ name, label, about, unlinked }) => ({ value: name, label, about, unlinked }));

const THINNING: Record<string, Step> = {
  prune: PRUNING_STEP,
  sample: {
    kind: 'fields',
    title: 'Sampling',
    question: 'Which SNPs should be taken?',
    tool: 'sample',
    keys: ['mode', 'count', 'minKb', 'maxKb', 'minHet', 'maxHet'],
  },
};

function targetOf({ valuesOf }: Situation): (typeof TARGETS)[number] {
  return TARGETS.find(({ value }) => value === valuesOf('export').to) ?? TARGETS[0];
}

function thinningStep(situation: Situation): Step & { kind: 'choice' } {
  const { label, unlinked } = targetOf(situation);
  const keep = { value: 'none', label: 'Keep all SNPs', about: 'that pass the filter' };
  const prune = { value: 'prune', label: 'Prune by LD', about: 'drop SNPs that repeat a neighbour' };
  const sample = { value: 'sample', label: 'Take a sample', about: 'at random, by spacing or by heterozygosity' };
  const question = unlinked
    ? `${label} assumes unlinked SNPs. How should they be thinned?`
    : 'Should the SNPs be thinned?';
  const options = unlinked ? [prune, sample, keep] : [keep, prune, sample];
  return { kind: 'choice', title: 'Thinning', question, tool: OWN, key: 'thinning', options };
}

function thinningOf(situation: Situation): string {
  return String(situation.valuesOf(OWN).thinning ?? thinningStep(situation).options[0].value);
}

function requests(situation: Situation): RunRequest[] {
  const { out, seed } = situation;
  const [filtered, thinned] = [`${out}-filtered`, `${out}-thinned`];
  const filter = onData('filter', situation, { out: filtered });
  const after = following(situation, filter);
  switch (thinningOf(situation)) {
    case 'prune':
      return [filter, after(filtered, 'prune', { out: thinned }), after(thinned, 'export', { out })];
    case 'sample':
      return [filter, after(filtered, 'sample', { out: thinned, seed }), after(`${thinned}_1`, 'export', { out })];
    default:
      return [filter, after(filtered, 'export', { out })];
  }
}

export const prepareWizard: Wizard = {
  name: 'prepare',
  title: 'Prepare input for another program',
  purpose: `STRUCTURE, PHASE, Arlequin and ${TARGETS.length - 3} more`,
  keywords: ['prepare', 'export', ...TARGETS.map(({ value }) => value)],
  folder: (situation) => `for-${targetOf(situation).value}`,
  presets: () => ({
    export: { to: TARGETS[0].value },
    filter: QUALITY_PRESETS,
    sample: { count: '500' },
  }),
  steps(situation) {
    const { value, label } = targetOf(situation);
    const thinning = THINNING[thinningOf(situation)];
    const layout: Step = {
      kind: 'fields',
      title: 'Files',
      question: `How should the files for ${label} be laid out?`,
      tool: 'export',
      keys: ['dialect', 'mapDistances', 'dropInvariant', 'splitPops'],
    };
    return [
      ...DATA_STEPS,
      {
        kind: 'choice',
        title: 'Program',
        question: 'Which program is the input for?',
        tool: 'export',
        key: 'to',
        options: TARGETS,
      },
      qualityStep(situation, 'filter'),
      thinningStep(situation),
      ...(thinning ? [thinning] : []),
      ...(comparesPopulations(value) ? [] : [layout]),
    ];
  },
  plan(situation) {
    const thinning =
      { prune: ', prunes it by LD', sample: ', takes a sample of its SNPs' }[thinningOf(situation)] ?? '';
    return `Filters the data${thinning}, and writes the files for ${targetOf(situation).label}. The results give the command that starts it.`;
  },
  requests,
};
