/** The last step: hands the stored results of all others to the paper. */
import { join } from 'node:path';
import * as z from 'zod/mini';
import { type CheckText, describeCheck } from '../core/checks.ts';
import { stemOf } from '../core/merging/file-names.ts';
import type { Method } from '../core/references.ts';
import { counted, firstFew, listed } from '../core/text/phrases.ts';
import { formatValue } from '../framework/parameters.ts';
import { readStored, type StoredFormat, writeStored } from '../jobs/stored.ts';
import type { DataResults } from './data/results.ts';
import type { Findings } from './paper/findings.ts';
import { analyseRobustness, type Robustness } from './paper/robustness.ts';
import { DATA_STEP, type Project, type ProjectAnalysis, RESULTS } from './project.ts';
import { progressOf, type StepContext } from './run.ts';
import { readAnalysis, readData, statusOf } from './status.ts';
import { digestOf, ifPossible } from './steps/contents.ts';
import { STATE_FOLDER } from './steps/records.ts';
import { ProjectState } from './steps/state.ts';

/** The reruns are kept, so that a colour or a figure does not cost them again. */
const RERUNS_FILE = `${STATE_FOLDER}/_robustness.json`;
const RERUNS_FORMAT: StoredFormat<{ basis: string; reruns: Robustness }> = {
  name: 'the reruns of a project',
  version: 1,
  schema: z.object({ basis: z.string(), reruns: z.custom<Robustness>(Array.isArray) }),
};

/** What sets an analysis apart from the project's data as a whole. */
function scopeOf({ tool, snps, values }: ProjectAnalysis): Method[] {
  const { pop, where, keep, remove, chr, notChr, region, autosomes, extract, exclude } = values;
  const names = (value: unknown): string => listed([value].flat().map(String));
  const ofSet = {
    all: 'all SNPs of good quality, rare ones too',
    common: 'the common SNPs, without pruning',
    unlinked: 'the unlinked SNPs',
    neutral: 'the common SNPs that were not flagged as outliers',
    outliers: 'only the SNPs that were flagged as outliers',
  };
  const limits = [
    pop && `only the samples of ${names(pop)}`,
    where && `only the samples with ${formatValue(where)}`,
    (keep || remove) && 'a chosen subset of the samples',
    snps !== tool.analysis?.snps && ofSet[snps],
    chr && `only chromosome ${names(chr)}`,
    notChr && `no SNPs of chromosome ${names(notChr)}`,
    region && `only the region ${region}`,
    autosomes && 'only the autosomes',
    (exclude || (extract && snps !== 'neutral' && snps !== 'outliers')) && 'a chosen subset of the SNPs',
  ].filter((limit) => typeof limit === 'string');
  return limits.length > 0 ? [{ text: `The following analysis used ${listed(limits)}.`, citations: [] }] : [];
}

/** The filters count every label as a population, so their count gives way to ours. */
function dataMethods({ analyses }: Project, { samples, methods }: DataResults): Method[] {
  const apart = analyses.find((analysis) => analysis.apart)?.apart ?? [];
  const own = samples.filter(({ pop, kept }) => kept && apart.includes(pop?.normalize('NFC') ?? ''));
  if (own.length === 0) return methods;
  const others = samples.filter((fate) => fate.kept && fate.pop && !own.includes(fate));
  const rest = `${counted(others.length, 'sample')} in ${counted(new Set(others.map(({ pop }) => pop)).size, 'population')}`;
  const labels = listed([...new Set(own.map(({ pop }) => `“${pop}”`))]);
  const text = `We did not treat the ${counted(own.length, 'sample')} labelled ${labels} as a population: analyses of individuals include ${own.length > 1 ? 'them' : 'it'}, while those of populations, such as diversity and FST, use the other ${rest}.`;
  const uncounted = (said: string): string => said.replace(/^(This left .*) in [\d,]+ populations\.$/, '$1.');
  return [...methods.map((method) => ({ ...method, text: uncounted(method.text) })), { text, citations: [] }];
}

/** Of the steps that are up to date. Undefined unless the data step is. */
export function findingsOf(project: Project, state = new ProjectState(project)): Findings | undefined {
  const steps = new Map(statusOf(state).steps.map((step) => [step.name, step]));
  const isFresh = (name: string): boolean => steps.get(name)?.state === 'fresh';
  const checksOf = (name: string): CheckText[] => steps.get(name)?.checks ?? [];
  if (!isFresh(DATA_STEP)) return undefined;
  const lacking = project.analyses
    .filter(({ name }) => !isFresh(name))
    .map(({ name }) => {
      const { state: own, reason = '' } = steps.get(name) ?? {};
      const seen = `The analysis ${name} ${own === 'skipped' ? 'was skipped' : 'has no results'}: ${reason.replace(/\.?$/, '.')}`;
      return describeCheck({ code: 'analysis-skipped', level: own === 'skipped' ? 'note' : 'warning', seen });
    });
  const analyses = project.analyses.flatMap((analysis) => {
    const { name, tool } = analysis;
    if (!tool.analysis || !isFresh(name)) return [];
    const { facts, views, methods = [], headlines, passes } = readAnalysis(project, analysis).report;
    const about = { name, tool: tool.name, title: tool.title, question: tool.analysis.question };
    return [
      {
        ...about,
        seed: state.basis(name).seed,
        facts,
        views,
        methods: [...scopeOf(analysis), ...methods],
        headlines,
        checks: checksOf(name),
        passes,
      },
    ];
  });
  const data = readData(project) as DataResults;
  return {
    title: firstFew([...new Set(project.inputs.map(stemOf))], 4),
    populations: state.look().map((look) => ({ ...look, isUnplaced: !state.hasOrder() })),
    data: {
      ...data,
      methods: dataMethods(project, data),
      checks: [...checksOf(DATA_STEP), ...lacking],
    },
    analyses,
    figures: project.figures,
  };
}

async function rerunsOf(context: StepContext, { data, analyses }: Findings): Promise<Robustness | undefined> {
  const { folder, filters, robustness: settings, seed } = context.state.project;
  if (!settings) return undefined;
  const named = [data, ...analyses]
    .flatMap(({ checks }) => checks)
    .flatMap(
      ({ remedy = {} }) =>
        ('leaveOut' in remedy ? remedy.leaveOut : 'relabel' in remedy ? remedy.relabel : []) as { sample: string }[],
    );
  const flagged = [...new Set(named.map(({ sample }) => sample))];
  const order = context.state.look().map(({ name }) => name);
  const basis = digestOf(JSON.stringify([context.state.basis(DATA_STEP), settings, flagged, seed, order]));
  const file = join(folder, RERUNS_FILE);
  const kept = ifPossible(() => readStored(file, RERUNS_FORMAT));
  if (kept?.basis === basis) return kept.reruns;
  const { rerun } = await import('./steps/rerun.ts');
  const reruns = await analyseRobustness({ filters, settings, flagged }, (change, requests) =>
    rerun(context, change, requests),
  );
  writeStored(file, RERUNS_FORMAT, { basis, reruns });
  return reruns;
}

/** By path. Nothing is written yet. */
export async function paperFiles(
  context: StepContext,
): Promise<{ files: Map<string, string | Uint8Array>; checks: CheckText[] }> {
  const { state, options } = context;
  const findings = findingsOf(state.project, state) as Findings;
  const reruns = await rerunsOf(context, findings);
  const files = new Map<string, string | Uint8Array>();
  const write = (path: string, content: string | Uint8Array): unknown => files.set(`${RESULTS}/${path}`, content);
  const progress = progressOf(options);
  const { checks } = await (await import('./paper/write-paper.ts')).writePaper(findings, { write, progress }, reruns);
  return { files, checks };
}
