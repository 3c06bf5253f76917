/** What the project's screen lists, and the warnings and results of each row. */
import { join } from 'node:path';
import type { CheckText } from '../../core/checks.ts';
import { inOrder, withPalette } from '../../figures/arrange.ts';
import type { View } from '../../figures/model.ts';
import { QUESTIONS, type RunReport } from '../../framework/tool.ts';
import { DATA_STEP, PAPER_STEP, type ProjectAnalysis } from '../../project/project.ts';
import { readAnalysis, readData, type StepStatus } from '../../project/status.ts';
import { ifPossible } from '../../project/steps/contents.ts';
import type { Snapshot } from './use-project.ts';

export interface Warning extends CheckText {
  /** That raised it. */
  analysis?: ProjectAnalysis;
  source: string;
}

export interface Row {
  /** An analysis's name, which has no colon; or the kind after one. */
  id: string;
  kind: 'overview' | 'samples' | 'populations' | 'filters' | 'analysis' | 'figures' | 'paper';
  section: string;
  title: string;
  step?: StepStatus;
  analysis?: ProjectAnalysis;
  warnings: Warning[];
}

const OTHER_FILES = 'Files';

export function titleOf({ name, tool }: ProjectAnalysis): string {
  return name === tool.name ? tool.title : name;
}

export function sectionOf({ tool }: Pick<ProjectAnalysis, 'tool'>): string {
  return tool.analysis?.question ?? OTHER_FILES;
}

export function byQuestion<T extends Pick<ProjectAnalysis, 'tool'>>(analyses: readonly T[]): T[] {
  return [...QUESTIONS, OTHER_FILES].flatMap((section) => analyses.filter((each) => sectionOf(each) === section));
}

/** The data step has three rows. */
function rowOfCheck({ code, remedy }: CheckText): Row['kind'] {
  if (remedy && !('set' in remedy)) return 'samples';
  return /population|label/.test(code) ? 'populations' : 'filters';
}

export function rowsOf({ project, status }: Snapshot): Row[] {
  const rowOf = (kind: Row['kind'], section: string, title: string, name?: string, analysis?: ProjectAnalysis): Row => {
    const step = status.steps.find((each) => each.name === name);
    const checks = (step?.checks ?? []).filter((check) =>
      name === DATA_STEP ? rowOfCheck(check) === kind : kind !== 'figures',
    );
    const warnings = checks
      .filter(({ level, remedy }) => level === 'warning' || remedy)
      .map((check) => ({ ...check, analysis, source: title }));
    return { id: analysis?.name ?? `:${kind}`, kind, section, title, step, analysis, warnings };
  };
  const rows = [
    rowOf('samples', 'Data', 'Samples', DATA_STEP),
    rowOf('populations', 'Data', 'Populations', DATA_STEP),
    rowOf('filters', 'Data', 'Filters', DATA_STEP),
    ...byQuestion(project.analyses).map((each) => rowOf('analysis', sectionOf(each), titleOf(each), each.name, each)),
    rowOf('figures', 'Paper', 'Figures', PAPER_STEP),
    rowOf('paper', 'Paper', 'Methods and files', PAPER_STEP),
  ];
  const warnings = rows.flatMap((row) => row.warnings).sort((a, b) => Number(!a.remedy) - Number(!b.remedy));
  return [{ ...rowOf('overview', '', 'Overview'), warnings }, ...rows];
}

export type StepReport = Pick<RunReport, 'views' | 'methods' | 'files' | 'summary' | 'passes'>;

const kept = new Map<string, { finished?: string; report?: StepReport }>();

/** The last results of a row's step, in the present names, colours and order of the populations. */
export function reportOf({ project, status }: Snapshot, { step, analysis }: Row): StepReport | undefined {
  if (!step || step.name === PAPER_STEP) return undefined;
  const key = join(project.folder, step.name);
  const read = (): StepReport | undefined => {
    if (analysis) return readAnalysis(project, analysis).report;
    const data = readData(project);
    const tables = step.files.filter((path) => path.endsWith('.tsv'));
    return data && { ...data, files: tables.map((path) => ({ path, kind: 'table', about: 'of the data step' })) };
  };
  if (!kept.get(key)?.report || kept.get(key)?.finished !== step.finished)
    kept.set(key, { finished: step.finished, report: step.files.length > 0 ? ifPossible(read) : undefined });
  const { report } = kept.get(key) ?? {};
  if (!report || analysis?.values.pops || analysis?.values.popColumn) return report;
  const order = status.populations.map(({ name }) => name);
  const restyled = (view: View): View =>
    view.kind === 'table'
      ? { ...view, palette: status.populations }
      : inOrder(withPalette(view, status.populations), order);
  return { ...report, views: report.views.map(restyled) };
}

/** Amounts are read from a table, and structure from a figure. */
export function mainViews({ views }: Pick<StepReport, 'views'>, { section }: Row): View[] {
  const main = views.filter(({ secondary }) => !secondary);
  if (['Data', 'Quality', 'Diversity', 'Differentiation'].includes(section)) return main;
  return main.sort((a, b) => Number(a.kind === 'table') - Number(b.kind === 'table'));
}
