import { ENDINGS } from '../../core/formats/writing/writer.ts';
import type { Values } from '../../framework/parameters.ts';
import type { RunRequest } from '../../framework/tool.ts';
import { planWriting } from '../../steps/output/plan.ts';
import { TARGET_MENU } from '../../tools/export/registry.ts';
import { only } from '../data/open-data.ts';
import { DATA_STEPS, hasPopulations, OWN, onData, type Situation, type Step, type Wizard } from './wizard.ts';

export const TARGETS = TARGET_MENU.map(({ name, label, about, unlinked }) => ({ value: name, label, about, unlinked }));

const THINNING: Record<string, Step> = {
  prune: {
    kind: 'fields',
    title: 'Pruning',
    question: 'How much LD may remain?',
    tool: 'prune',
    keys: ['r2', 'windowKb'],
  },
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

/** Populations that came from file names or families are in the file that the filter writes for them. */
function carriedPopulations(situation: Situation, filtered: string): Values {
  const { values } = situation.data;
  if (values.pops !== undefined && values.pops !== 'fid') return only(values, ['pops', 'popColumn']);
  return hasPopulations(situation) ? { pops: `${filtered}.pops.tsv` } : {};
}

function requests(situation: Situation): RunRequest[] {
  const { out, seed, overview, valuesOf } = situation;
  const [filtered, thinned] = [`${out}-filtered`, `${out}-thinned`];
  const [ending] = ENDINGS[planWriting(overview?.listed.origins ?? [], {}).format];
  const after = (input: string, tool: string, more: Values): RunRequest => ({
    tool,
    inputs: [input + ending],
    values: { ...carriedPopulations(situation, filtered), ...valuesOf(tool), ...more },
  });
  const filter = onData('filter', situation, { out: filtered });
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
  purpose: 'STRUCTURE, PHASE, Arlequin and 8 more',
  keywords: ['prepare', 'export', ...TARGETS.map(({ value }) => value)],
  out: 'peas-results/export',
  presets: {
    export: { to: TARGETS[0].value },
    filter: { mind: '0.5', geno: '0.2', maf: '0.01' },
    sample: { count: '500' },
  },
  steps(situation) {
    const { value, label } = targetOf(situation);
    const thinning = THINNING[thinningOf(situation)];
    const layout: Step = {
      kind: 'fields',
      title: 'Files',
      question: `How should the files for ${label} be laid out?`,
      tool: 'export',
      keys: ['dialect', 'mapDistances', 'splitPops'],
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
      {
        kind: 'fields',
        title: 'Quality filters',
        question: 'Which SNPs and samples are good enough? An empty limit is off.',
        tool: 'filter',
        keys: ['geno', 'maf', 'hwe', 'mind'],
        preview: true,
      },
      thinningStep(situation),
      ...(thinning ? [thinning] : []),
      ...(value === 'treemix' ? [] : [layout]),
    ];
  },
  plan(situation) {
    const thinning =
      { prune: ', prunes it by LD', sample: ', takes a sample of its SNPs' }[thinningOf(situation)] ?? '';
    return `Filters the data${thinning}, and writes the files for ${targetOf(situation).label}. The results give the command that starts it.`;
  },
  requests,
};
