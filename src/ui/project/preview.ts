/** The right half of the project's screen: the chosen row at a glance. */
import { basename, dirname } from 'node:path';
import { rollups } from 'd3-array';
import { describeFailure } from '../../core/errors.ts';
import { counted, grouped } from '../../core/text/phrases.ts';
import { faint, type Line, labelledLines, plain, type Size } from '../../figures/text/line.ts';
import type { BackgroundJob } from '../../framework/background/job.ts';
import { isFollowed } from '../../project/decisions.ts';
import { readPaper } from '../../project/paper/read-paper.ts';
import type { Project } from '../../project/project.ts';
import { withTilde } from '../data/paths.ts';
import { ACCENT, BAD, CAUTION, FAINT, GOOD, marked, paragraph, STRONG, sideBySide } from '../widgets/text.ts';
import {
  cutTo,
  findingLines,
  findingsIn,
  inFieldWords,
  populationLines,
  proseLines,
  remedyText,
  viewTiles,
  WIDEST_PROSE,
} from './lines.ts';
import { mainViews, type Row, reportOf, type Warning } from './rows.ts';
import type { Samples } from './samples.tsx';
import type { Snapshot } from './use-project.ts';

export interface Shown {
  snapshot: Snapshot;
  rows: Row[];
  row: Row;
  /** The one whose remedy is on the key. */
  warning?: Warning;
  samples?: Samples;
  job?: BackgroundJob;
  /** What that job said of files and names, such as an edited result that it set aside. */
  remarks?: string[];
}

const STATE_WORDS = { stale: 'Out of date', skipped: 'Skipped', failed: 'Failed' };

export function stateLines({ step, analysis }: Row, width: number, mostLines = Infinity): Line[] {
  if (!step || step.state === 'fresh' || step.state === 'ran') return [];
  const text = `${STATE_WORDS[step.state]}: ${inFieldWords(step.reason ?? '', analysis).replace(/\.?$/, '.')}`;
  return paragraph(text, width, step.state === 'failed' ? BAD : CAUTION, mostLines);
}

/** The chosen warning with its remedy, and the titles of the others where they have room. */
function warningLines({ snapshot, row, warning }: Shown, { width, height }: Size): Line[] {
  if (!warning) return [];
  const { warnings } = row;
  const place = warnings.indexOf(warning);
  const titled = ({ title, source }: Warning): string => `! ${title}${row.step ? '' : ` · ${source}`}`;
  const isDone = warning.remedy && isFollowed(warning.remedy, snapshot.project, warning.analysis);
  const remedy = isDone
    ? [faint(`  Done: ${remedyText(warning)}`)]
    : warning.remedy
      ? [[...plain('  f ', { ...ACCENT, bold: true }), ...plain(remedyText(warning), ACCENT)]]
      : [];
  const told = inFieldWords(warning.plain, warning.analysis);
  const text = marked(' ', told, Math.min(width, WIDEST_PROSE), undefined, Math.max(1, height - 1 - remedy.length));
  const turn = warnings.length > 1 ? `  ${place + 1} of ${warnings.length}, tab` : '';
  const head = [...paragraph(titled(warning), width - turn.length, { ...CAUTION, bold: true }, 1)[0], ...faint(turn)];
  const own = [head, ...text, ...remedy];
  if (own.length + warnings.length - 1 > height) return own;
  return warnings.flatMap((each) => (each === warning ? own : [plain(titled(each), CAUTION)]));
}

const spaced = (...parts: Line[][]): Line[] =>
  parts.filter(({ length }) => length > 0).flatMap((lines, at) => (at > 0 ? [[], ...lines] : lines));

/** What the last run moved, and then the other headline numbers. */
export function numberLines(rows: Row[], job: BackgroundJob | undefined, width: number): Line[] {
  const findings = findingsIn(rows, job?.created);
  const [moved, others] = [true, false].map((wanted) => findings.filter(({ hasMoved }) => hasMoved === wanted));
  const isRerun = rows.some(({ step }) => step?.before && Date.parse(step.finished ?? '') >= (job?.created ?? 0));
  const title = moved.length > 0 ? 'As before' : isRerun ? 'Main results: none has moved' : 'Main results';
  return spaced(
    moved.length > 0 ? [plain('What moved', STRONG), ...findingLines(moved, width)] : [],
    others.length > 0 ? [plain(title, STRONG), ...findingLines(others, width)] : [],
  );
}

const OVERVIEW_TEXT_WIDTH = 80;

function overviewLines(shown: Shown, { width: whole, height }: Size): Line[] {
  const { snapshot, rows, job, remarks = [] } = shown;
  const width = whole >= OVERVIEW_TEXT_WIDTH + 50 ? OVERVIEW_TEXT_WIDTH : whole;
  const due = ['failed', 'stale'].flatMap((state) => rows.filter(({ step }) => step?.state === state))[0];
  const failure = due && job?.failure && `The last run failed: ${describeFailure(job.failure)}`;
  const isRunning = snapshot.status.running !== undefined;
  const why = !due || isRunning ? [] : failure ? paragraph(failure, width, BAD, 4) : stateLines(due, width, 3);
  const state = [...why, ...remarks.slice(0, 2).flatMap((text) => marked('!', text, width, CAUTION, 3))];
  const numbers = numberLines(rows, job, width);
  const hasMoved = findingsIn(rows, job?.created).some((finding) => finding.hasMoved);
  const warned = warningLines(shown, { width, height: Math.floor(height * (hasMoved && !due ? 0.25 : 0.4)) });
  const room = height - spaced(state, warned, [[]]).length + 1;
  const text = spaced(state, cutTo(numbers, room), warned);
  if (text.length === 0) return paragraph('Results appear here as the steps end.', width, FAINT);
  if (width === whole) return text;
  const figures = rows
    .filter(({ section }) => section === 'Structure' || section === 'Geography')
    .flatMap((row) => mainViews(reportOf(snapshot, row) ?? { views: [] }, row).slice(0, 1))
    .sort((a, b) => Number(b.kind === 'map') - Number(a.kind === 'map'));
  return sideBySide(text, width, viewTiles(figures, { width: whole - width - 2, height }));
}

function sampleLines({ snapshot: { project }, samples }: Shown, width: number): Line[] {
  if (!samples) return [];
  const { names, assigned, dropped } = samples;
  const listed = (title: string, pairs: [string, string][]): Line[] =>
    pairs.length > 0
      ? [plain(title, STRONG), ...pairs.flatMap((pair) => marked(' ', pair.filter(Boolean).join(': '), width))]
      : [];
  const staying = names.length - new Set([...assigned.leftOut, ...dropped.keys()]).size;
  return spaced(
    [plain(`${grouped(staying)} of ${counted(names.length, 'sample')} are analysed.`)],
    paragraph('Enter lists them, the flagged ones first, to leave out, take back or relabel.', width, FAINT),
    listed('Left out', project.samples.leaveOut),
    listed(
      'Dropped by filters',
      [...dropped].map(([sample, reason]) => [names[sample], reason]),
    ),
    listed('Relabelled', project.samples.relabel),
  );
}

/** Where the paper's files are, with a line for the files of one name. */
export function paperFileLines({ folder }: Project, files: string[], width: number): Line[] {
  if (files.length === 0) return [];
  const stemOf = (path: string): string =>
    basename(path)
      .replace(/^table-.*/, 'table-*.tsv')
      .replace(/\.(pdf|png|svg)$/, '.*');
  const entries = rollups(files, (paths) => [...new Set(paths.map(stemOf))].join(', '), dirname).flatMap(
    ([place, names]) => [plain(`${place}/`, STRONG), ...marked(' ', names, Math.min(width, WIDEST_PROSE))],
  );
  return [...labelledLines([{ label: 'In', text: withTilde(folder) }], width, 3), ...entries];
}

function bodyLines(shown: Shown, size: Size): Line[] {
  const { snapshot, row, samples } = shown;
  const { width } = size;
  if (row.kind === 'samples') return sampleLines(shown, width);
  if (row.kind === 'populations') {
    const none = 'The samples have no populations. The form of the filters takes a population file.';
    if (samples?.populations.length === 0) return paragraph(none, width);
    const advice = paragraph('Enter renames, merges, orders and colours them.', width, FAINT);
    return spaced(populationLines(samples?.populations ?? [], width), advice);
  }
  if (row.kind === 'figures') return proseLines(readPaper(snapshot.project).legends, width);
  if (row.kind === 'paper') {
    const files = paperFileLines(snapshot.project, row.step?.files ?? [], width);
    return spaced(files, proseLines(readPaper(snapshot.project).methods, width));
  }
  const report = reportOf(snapshot, row);
  if (!report) return paragraph(row.analysis?.tool.purpose ?? '', width, FAINT);
  const main = mainViews(report, row);
  if (main.length === 0) return report.files.map(({ path }) => plain(path, GOOD));
  return viewTiles(row.kind === 'filters' ? report.views : main, size);
}

export function previewLines(shown: Shown, size: Size): Line[] {
  const { row } = shown;
  const { width, height } = size;
  if (row.kind === 'overview') return overviewLines(shown, size);
  // The table of the filters has their numbers.
  const findings = findingsIn([row]).filter(({ hasMoved }) => row.analysis || hasMoved);
  const head = [...stateLines(row, width, row.step?.state === 'stale' ? 2 : 8), ...findingLines(findings, width)];
  const warned = warningLines(shown, { width, height: Math.max(3, Math.floor(height / 4)) });
  const gap = height > 24 ? 1 : 0;
  const parts = [head, warned].filter(({ length }) => length > 0);
  const room = height - parts.flat().length - gap * parts.length;
  const body = cutTo(bodyLines(shown, { width, height: room }), room);
  const isLoose = gap > 0 || body.length + parts.length <= room;
  return isLoose ? spaced(head, body, warned) : [...head, ...body, ...warned];
}
