import { counted } from '../core/text/phrases.ts';
import { naturalKey } from '../figures/groups.ts';
import type { View } from '../figures/model.ts';
import { abilitiesOf } from '../figures/text/abilities.ts';
import { labelColumn, labelledLines } from '../figures/text/labelled.ts';
import { faint, type Line, paint, plain } from '../figures/text/line.ts';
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
};
const MOST_VIEWS = 8;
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

/** A command to copy: it comes last, and is never broken across lines. */
function isCommand({ label }: SummaryLine): boolean {
  return /^(Run|Next|Command)\b/.test(label);
}

async function chartLines(views: View[], width: number): Promise<Line[]> {
  if (views.length === 0) return [];
  const { viewLines } = await import('../figures/text/view.ts');
  const lines = views
    .slice(0, MOST_VIEWS)
    .flatMap((view) => [
      [],
      ...wrap(view.title, width).map((part) => plain(part, { bold: true })),
      ...viewLines(view, { width, height: HEIGHTS[view.kind], wholeLegend: true }),
      ...(view.caption ? wrap(view.caption, width).map(faint) : []),
    ]);
  const rest = views.length - MOST_VIEWS;
  return [...lines, ...(rest > 0 ? [faint(`… ${counted(rest, 'more result')} in the files`)] : []), []];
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

/** A few files each get a line; many are one prefix and their endings, and then the report. Paths are never cut or changed. */
function fileRows(files: WrittenFile[], room: number, onScreen: boolean): [path: string, about: string][] {
  const paths = files.map(({ path }) => path);
  if (files.length <= MOST_DESCRIBED_FILES) {
    const column = widest(paths) + 2;
    if (onScreen && room - column < 16) return paths.map((path) => [path, '']);
    return files.map(({ path, about }) => [padEnd(path, column), onScreen ? clip(about, room - column) : about]);
  }
  const prefix = sharedPrefix(paths);
  const endings = paths.slice(0, MOST_LISTED_FILES).map((path) => path.slice(prefix.length));
  const pages = files.filter(({ path }) => path.endsWith('.html'));
  const rest = files.length - endings.length;
  return [
    [`${counted(files.length, 'file')}, each ${prefix} with one of these endings:`, ''],
    ...wrap(endings.sort(byName).join(' '), room).map((line): [string, string] => [line, '']),
    ...(rest > 0 ? [['', `and ${counted(rest, 'other')}, which the log lists`] as [string, string]] : []),
    ...pages.map(({ path, about }): [string, string] => [`${path}  `, about]),
  ];
}

async function reportText({ summary, views, files }: RunReport, flags: DisplayFlags): Promise<string> {
  const { isTTY, columns } = process.stdout;
  const abilities = abilitiesOf(isTTY === true, flags.ascii === true);
  const width = Math.max(40, (isTTY && columns) || 80);
  const column = labelColumn(summary);
  const lines = [
    // In a pipe or a log each statement stays on one line, where grep finds it.
    ...labelledLines(
      summary.filter((line) => !isCommand(line)),
      isTTY ? width : Number.POSITIVE_INFINITY,
      column,
    ),
    ...(await chartLines(
      views.filter(({ secondary }) => !secondary),
      Math.min(width, WIDEST_CHART),
    )),
  ].map((line) => paint(line, abilities));

  const exact = (label: string, text: string, about = ''): string =>
    paint([{ text: padEnd(label, column), bold: true }, { text }, ...faint(about)], { ...abilities, ascii: false });
  const about = (text: string): string => paint(plain(text), { ascii: abilities.ascii, colour: false });
  fileRows(files, width - column, isTTY === true).forEach(([path, text], row) => {
    lines.push(exact(row === 0 ? 'Wrote' : '', path, about(text)));
  });
  lines.push(...summary.filter(isCommand).map(({ label, text }) => exact(label, text)));
  return `${lines.join('\n').trimEnd()}\n`;
}

export async function printReport(report: RunReport, flags: DisplayFlags): Promise<void> {
  if (flags.json) process.stdout.write(`${reportJson(report)}\n`);
  else if (!flags.quiet) process.stdout.write(await reportText(report, flags));
}
