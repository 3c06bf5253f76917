import { counted } from '../core/text/phrases.ts';
import type { View } from '../figures/model.ts';
import { naturalKey } from '../figures/palette.ts';
import { abilitiesOf, faint, type Line, labelColumn, labelledLines, paint, plain } from '../figures/text/line.ts';
import { clip, padEnd, widest, wrap } from '../figures/text/width.ts';
import type { RunReport, SummaryLine } from '../framework/tool.ts';
import type { WrittenFile } from '../jobs/outputs.ts';
import type { DisplayFlags } from './foreground.ts';

const WIDEST_CHART = 120;
const HEIGHTS: Record<View['kind'], number> = {
  table: 32,
  histogram: 9,
  curves: 18,
  'heat-map': 20,
  tree: 24,
  scatter: 18,
  genome: 12,
  bars: 12,
  intervals: 18,
  runs: 18,
  grid: 16,
  map: 24,
};
/** A summary should fit a tall window. --verbose lifts this. */
const MOST_LINES = 60;
/** A blank line, a title and the smallest table. */
const FEWEST_LINES = 4;
const LEAST_HEIGHT = 12;
const MOST_DESCRIBED_FILES = 12;
const MOST_LISTED_FILES = 80;

function reportJson({ tool, facts, seed, warnings, checks = [], summary, files }: RunReport): string {
  const notes = summary.map(({ label, text }) => `${label}: ${text}`);
  return JSON.stringify({
    tool,
    ...facts,
    seed,
    summary: notes,
    warnings,
    checks,
    outputs: files.map(({ path }) => path),
  });
}

/** A command to copy: it follows the files, and is never broken across lines. */
function isCommand({ label }: SummaryLine): boolean {
  return /^(Run|Next|Command)\b/.test(label);
}

/** The views in turn, without those for which there is no room. */
async function chartLines(views: View[], width: number, room: number): Promise<{ lines: Line[]; omitted: number }> {
  if (views.length === 0) return { lines: [], omitted: 0 };
  const { viewLines } = await import('../figures/text/view.ts');
  const lines: Line[] = [];
  let omitted = 0;
  for (const view of views) {
    if (room - lines.length < FEWEST_LINES) {
      omitted++;
      continue;
    }
    const title = wrap(view.title, width).map((part) => plain(part, { bold: true }));
    const caption = view.caption ? wrap(view.caption, width).map(faint) : [];
    const left = room - lines.length - title.length - caption.length - 1;
    const height = Math.min(HEIGHTS[view.kind], Math.max(left, LEAST_HEIGHT));
    const chart = viewLines(view, { width, height, wholeLegend: true });
    if (chart.length > left) omitted++;
    else lines.push([], ...title, ...chart, ...caption);
  }
  return { lines, omitted };
}

/** The start that all paths share, up to the dot or underscore at which their endings begin. */
function sharedPrefix(paths: string[]): string {
  let end = 0;
  while (end < paths[0].length && paths.every((path) => path[end] === paths[0][end])) end++;
  const endingsStart = paths.every((path) => /[._]/.test(path.charAt(end)));
  return paths[0].slice(0, end).replace(endingsStart ? /$/ : /[._][^./_]*$/, '');
}

function byName(a: string, b: string): number {
  return naturalKey(a) < naturalKey(b) ? -1 : 1;
}

type FileRow = [path: string, about: string];

/** A few files each get a line; many are one prefix, and their endings if asked. Paths are never cut or changed. */
function fileRows(files: WrittenFile[], room: number, onScreen: boolean, verbose: boolean): FileRow[] {
  const paths = files.map(({ path }) => path);
  if (files.length <= MOST_DESCRIBED_FILES) {
    const column = widest(paths) + 2;
    if (onScreen && room - column < 16) return paths.map((path) => [path, '']);
    return files.map(({ path, about }) => [padEnd(path, column), onScreen ? clip(about, room - column) : about]);
  }
  const prefix = sharedPrefix(paths);
  if (!verbose) return [[`${counted(files.length, 'file')} that start with ${prefix}; the log lists them`, '']];
  const endings = paths.slice(0, MOST_LISTED_FILES).map((path) => path.slice(prefix.length));
  const rest = files.length - endings.length;
  return [
    [`${counted(files.length, 'file')}, each ${prefix} with one of these endings:`, ''],
    ...wrap(endings.sort(byName).join(' '), room).map((line): FileRow => [line, '']),
    ...(rest > 0 ? [['', `and ${counted(rest, 'other')}, which the log lists`] as FileRow] : []),
  ];
}

/** As many whole entries as fit, and how many do not. */
function fitting<T>(entries: T[][], room: number): { lines: T[]; omitted: number } {
  let used = 0;
  const shown = entries.filter(({ length }) => {
    used += length;
    return used <= room;
  });
  return { lines: shown.flat(), omitted: entries.length - shown.length };
}

/** What was done, the figures that fit, the files, and last the warnings and the report. */
async function reportText({ summary, warnings, views, files }: RunReport, flags: DisplayFlags): Promise<string> {
  const { isTTY, columns } = process.stdout;
  const abilities = abilitiesOf(isTTY === true, flags.ascii === true);
  const width = Math.max(40, (isTTY && columns) || 80);
  // In a pipe or a log each statement stays on one line, where grep finds it.
  const textWidth = isTTY ? width : Number.POSITIVE_INFINITY;
  const column = labelColumn(summary);
  const painted = (lines: Line[]): string[] => lines.map((line) => paint(line, abilities));
  const statement = (line: SummaryLine): string[] => painted(labelledLines([line], textWidth, column));
  const exact = (label: string, text: string, about = ''): string =>
    paint([{ text: padEnd(label, column), bold: true }, { text }, ...faint(about)], { ...abilities, ascii: false });
  const about = (text: string): string => paint(plain(text), { ascii: abilities.ascii, colour: false });

  const rows = fileRows(files, width - column, isTTY === true, flags.verbose === true);
  const written = rows.map(([path, text], row) => exact(row === 0 ? 'Wrote' : '', path, about(text)));
  const commands = summary.filter(isCommand).map(({ label, text }) => [exact(label, text)]);
  const pages = files.filter(({ path }) => path.endsWith('.html')).map(({ path }) => exact('Report', path));
  // Two lines are kept for the note of what is left out, and a blank one.
  let room = flags.verbose ? Number.POSITIVE_INFINITY : MOST_LINES - 2 - written.length - pages.length;
  const take = (entries: string[][], most: number): { lines: string[]; omitted: number } => {
    const taken = fitting(entries, Math.min(room, most));
    room -= taken.lines.length;
    return taken;
  };
  const warned = take(
    warnings.map((text) => statement({ label: 'Warning', text })),
    room - 8,
  );
  const toRun = take(commands, room / 2);
  const said = take(summary.filter((line) => !isCommand(line)).map(statement), room);
  const charts = await chartLines(
    views.filter(({ secondary }) => !secondary),
    Math.min(width, WIDEST_CHART),
    room,
  );
  const omitted = [
    charts.omitted > 0 && counted(charts.omitted, 'more result'),
    said.omitted + toRun.omitted > 0 && counted(said.omitted + toRun.omitted, 'more statement'),
    warned.omitted > 0 && counted(warned.omitted, 'more warning'),
  ].filter(Boolean);
  const rest = omitted.length > 0 ? [faint(`… ${omitted.join(', ')}: add --verbose`)] : [];
  const middle = painted([...charts.lines, ...rest, ...(charts.lines.length > 0 ? [[]] : [])]);
  return `${[said.lines, middle, written, toRun.lines, warned.lines, pages].flat().join('\n').trimEnd()}\n`;
}

export async function printReport(report: RunReport, flags: DisplayFlags): Promise<void> {
  if (flags.json) process.stdout.write(`${reportJson(report)}\n`);
  else if (!flags.quiet) process.stdout.write(await reportText(report, flags));
}
