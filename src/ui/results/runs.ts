/** One result from the runs of a chain, whether they were jobs or are read from their records. */
import { basename, dirname, join, resolve } from 'node:path';
import { PeasError } from '../../core/errors.ts';
import { counted, firstFew } from '../../core/text/phrases.ts';
import type { View } from '../../figures/model.ts';
import { isRunRecord, readRun } from '../../framework/recorded-run.ts';
import { allParameters, type RunReport, type RunRequest, type SummaryLine, type Tool } from '../../framework/tool.ts';
import { hasSameInputs } from '../data/open-data.ts';
import { changedAt, readFolder } from '../data/paths.ts';
import { inFormWords } from '../form/form-words.ts';

export interface Run {
  request: RunRequest;
  report: RunReport;
  /** Where its relative paths start. */
  directory: string;
  /** When all its files had been written, in milliseconds since 1970. */
  finished: number;
}

export interface Results {
  runs: Run[];
  /** Of all the runs, with absolute paths and in the words of the forms. Its command has a line for each. */
  report: RunReport;
  /** For each figure, the record from which it can be drawn again. */
  records: Map<View, string>;
}

/** A run's files are closed a moment after its record is written, and a copied folder is copied file by file. */
const RECORD_LEEWAY_MS = 2000;
const MOST_RECORDS_TRIED = 40;
/** The lines of a summary that are sentences, which may name flags. Others may quote another program's. */
const PROSE = ['Note', 'Kept', 'Left out', 'Dropped', 'Filters'];
/** Every step says these, and the last one's will do. */
const ROUTINE = ['Input', 'Populations', 'Samples', 'SNPs'];

function recordedRun(path: string): Run & { reads: string[] } {
  const { request, report, directory, record } = readRun(path);
  return {
    request: { ...request, values: { ...request.values, threads: undefined, memory: undefined } },
    ...{ report, directory },
    finished: (changedAt(path) ?? 0) + RECORD_LEEWAY_MS,
    reads: record.inputs.map((input) => resolve(directory, input.path)),
  };
}

/** A recorded run, after those in its folder that made its inputs. */
export function recordedRuns(path: string): Run[] {
  const chain = [recordedRun(path)];
  const names = (readFolder(`${dirname(path)}/`) ?? []).map(({ name }) => name);
  const others = names
    .filter((name) => isRunRecord(name) && name !== basename(path))
    .slice(0, MOST_RECORDS_TRIED)
    .flatMap((name) => {
      try {
        return [recordedRun(join(dirname(path), name))];
      } catch (error) {
        if (error instanceof PeasError) return [];
        throw error;
      }
    });
  const [last] = chain;
  if (last.request.tool === 'plot') return chain;
  const earlier = others.filter(({ finished }) => finished <= last.finished).sort((a, b) => b.finished - a.finished);
  for (const run of earlier) {
    const made = run.report.files.map((file) => resolve(run.directory, file.path));
    if (chain.some(({ reads, finished }) => run.finished <= finished && reads.some((read) => made.includes(read))))
      chain.push(run);
  }
  // A wizard may end in two analyses of what it has prepared, under one name.
  const isTwin = ({ request }: Run): boolean =>
    chain.length > 1 && hasSameInputs(request, last.request) && request.values.out === last.request.values.out;
  return [...earlier.filter((run) => chain.includes(run) || isTwin(run)).reverse(), last];
}

/** Files that are gone, or newer than the run, are not shown as its own. */
function withOwnFiles({ report, directory, finished }: Run): RunReport {
  const files = report.files.map((file) => ({ ...file, path: resolve(directory, file.path) }));
  const times = files.map(({ path }) => changedAt(path));
  const named = (has: (time: number | undefined) => boolean): string[] =>
    files.filter((_, index) => has(times[index])).map(({ path }) => basename(path));
  const [replaced, gone] = [
    named((time) => time !== undefined && time > finished),
    named((time) => time === undefined),
  ];
  const told = (names: string[], fate: string): string[] =>
    names.length > 0
      ? [
          `${counted(names.length, 'file of this run has', 'files of this run have')} ${fate} since: ${firstFew(names)}. The summary and figures here are still this run's.`,
        ]
      : [];
  const isOwn = (index: number): boolean => (times[index] ?? Infinity) <= finished;
  return {
    ...report,
    warnings: [
      ...told(replaced, 'been replaced or changed'),
      ...told(gone, 'been moved or deleted'),
      ...report.warnings,
    ],
    files: files.filter((_, index) => isOwn(index)),
  };
}

function inWordsOf(tool: Tool | undefined, report: RunReport, isFirst: boolean): RunReport {
  const reworded = (text: string): string => (tool ? inFormWords(text, allParameters(tool)) : text);
  // The first step has named the labels that fit no sample. Any others are of samples that a step has dropped.
  const stale = (isFirst ? [] : (report.checks ?? [])).filter(({ code }) => code === 'unmatched-labels');
  const isNews = (text: string): boolean => !stale.some((check) => check.text === text);
  return {
    ...report,
    warnings: report.warnings.filter(isNews).map(reworded),
    summary: report.summary
      .filter(({ text }) => isNews(text))
      .map(({ label, text }) => ({ label, text: PROSE.includes(label) ? reworded(text) : text })),
  };
}

function carried({ tool, summary }: RunReport): SummaryLine[] {
  const told = summary
    .filter(({ label }) => !ROUTINE.includes(label))
    .map(({ label, text }) => (label === 'Note' ? text : `${label}: ${text}`).replace(/\.?$/, '.'));
  return [{ label: `By ${tool}`, text: told.join(' ') || 'Done.' }];
}

export function resultsOf(runs: Run[], tools: Tool[]): Results {
  const firstOnGenotypes = runs.findIndex(({ request }) => request.inputs.length > 0);
  const reports = runs.map((run, step) =>
    inWordsOf(
      tools.find(({ name }) => name === run.request.tool),
      withOwnFiles(run),
      step <= firstOnGenotypes,
    ),
  );
  const last = reports[reports.length - 1];
  const records = new Map<View, string>();
  const prepared = reports.slice(0, -1).findLastIndex(({ files }) => files.some(({ kind }) => kind === 'genotypes'));
  const views = reports.flatMap((report, step) => {
    const record = report.files.find(({ path }) => isRunRecord(path))?.path;
    const own = report.views.map((view) => (step <= prepared ? { ...view, secondary: true } : view));
    for (const view of own) if (record && view.kind !== 'table') records.set(view, record);
    return own;
  });
  const report: RunReport = {
    ...last,
    command: reports.map(({ command }) => command).join('\n'),
    summary: [...reports.slice(0, -1).flatMap(carried), ...last.summary],
    warnings: [...new Set(reports.flatMap(({ warnings }) => warnings))],
    files: reports.toReversed().flatMap(({ files }) => files),
    views,
  };
  return { runs, report, records };
}
