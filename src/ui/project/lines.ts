/** The parts from which a project's screens are put together. */
import { sum } from 'd3-array';
import { describeRemedy } from '../../core/checks.ts';
import { describeFailure } from '../../core/errors.ts';
import { counted } from '../../core/text/phrases.ts';
import { withPlainLabels } from '../../figures/looks.ts';
import type { TableView, View } from '../../figures/model.ts';
import { plainText, withItalics } from '../../figures/styled.ts';
import { terminalColour } from '../../figures/text/legend.ts';
import { faint, type Line, plain, type Size } from '../../figures/text/line.ts';
import { cellText, isNumeric } from '../../figures/text/table.ts';
import { viewLines } from '../../figures/text/view.ts';
import { clip, clipApart, padEnd, padStart, widest, wrap } from '../../figures/text/width.ts';
import { inputParameters } from '../../framework/input-parameters.ts';
import type { Parameters } from '../../framework/parameters.ts';
import { setParameters } from '../../project/data/parameters.ts';
import type { DecidedPopulation } from '../../project/decisions.ts';
import type { Paragraph } from '../../project/paper/read-paper.ts';
import { keyInFile, type ProjectAnalysis } from '../../project/project.ts';
import { describeHeadline } from '../../project/status.ts';
import { ACCENT, BAD, GOOD, paragraph, STRONG, sideBySide } from '../widgets/text.ts';
import type { Row, Warning } from './rows.ts';
import type { OpenProject } from './use-project.ts';

export const WIDEST_PROSE = 110;

export function parametersOf(analysis?: Pick<ProjectAnalysis, 'tool'>): Parameters {
  return { ...inputParameters, ...setParameters, ...analysis?.tool.parameters };
}

/** The engine names a value by its key in peas.yaml, and the screen by its field. */
export function inFieldWords(text: string, analysis?: ProjectAnalysis): string {
  const labels = new Map(Object.entries(parametersOf(analysis)).map(([key, { label }]) => [keyInFile(key), label]));
  return text.replace(/"([a-z][a-z\d-]*)"|(?<![\w-])([a-z][a-z\d-]*)(?= is now)/g, (found, quoted, subject) =>
    labels.has(quoted ?? subject) ? `"${labels.get(quoted ?? subject)}"` : found,
  );
}

export function remedyText({ remedy, analysis }: Warning): string {
  return remedy ? describeRemedy(remedy, (key) => parametersOf(analysis)[key]?.label ?? key) : '';
}

export function noticeLines({ notice = {} }: OpenProject, width: number, then = ''): Line[] {
  if (notice.failure) return paragraph(describeFailure(notice.failure), width, BAD, 3);
  return notice.told ? [[...plain(`${clip(notice.told, width - then.length - 2)}. `, GOOD), ...plain(then)]] : [];
}

export function cutTo(lines: Line[], height: number): Line[] {
  if (lines.length <= height) return lines;
  return height < 1 ? [] : [...lines.slice(0, height - 1), faint('… enter shows all')];
}

export function proseLines(paragraphs: Paragraph[], width: number): Line[] {
  return paragraphs.flatMap(({ text, isHeading }) =>
    isHeading ? [plain(text, STRONG)] : [...paragraph(text, Math.min(width, WIDEST_PROSE)), []],
  );
}

export interface Finding {
  source: string;
  label: string;
  /** With the value before, where it has moved. */
  value: string;
  hasMoved: boolean;
}

/** Only a step that has run `since` then is compared with its run before. */
export function findingsIn(rows: Row[], since = 0): Finding[] {
  return rows.flatMap(({ kind, title, step }) => {
    if (!step || (kind !== 'analysis' && kind !== 'filters')) return [];
    const before = Date.parse(step.finished ?? '') >= since ? step.before : [];
    return step.headlines.map((headline) => {
      const value = describeHeadline(headline, before);
      return { source: title, label: headline.label, value, hasMoved: value !== describeHeadline(headline) };
    });
  });
}

export function findingLines(findings: Finding[], width: number): Line[] {
  const [sources, labels, values] = (['source', 'label', 'value'] as const).map((key) =>
    widest(findings.map((finding) => finding[key])),
  );
  const column = Math.min(labels, width - values - 2);
  const namesSources = sources + labels + values + 4 <= width && findings.at(-1)?.source !== findings[0]?.source;
  return findings.map(({ source, label, value, hasMoved }, at) => [
    ...faint(namesSources ? padEnd(source === findings[at - 1]?.source ? '' : source, sources + 2) : ''),
    ...plain(padEnd(clip(label, column), column + 2)),
    ...plain(value, hasMoved ? { ...ACCENT, bold: true } : STRONG),
  ]);
}

export function populationLines(populations: DecidedPopulation[], width: number): Line[] {
  const printed = populations.map(({ label }) => plainText(withItalics(label)));
  const column = Math.min(widest(printed), width >> 1);
  const sizes = populations.map(({ samples }) => counted(samples.length, 'sample'));
  const sizeWidth = widest(sizes);
  return clipApart(printed, column).map((text, at) => {
    const { name, label, colour, parts, apart } = populations[at];
    const origin = parts.length > 0 ? parts.join(' + ') : label === name ? '' : `${name} in the data`;
    return [
      { text: '██ ', colour: terminalColour(colour) },
      ...plain(padEnd(text, column + 2)),
      ...faint(`${padEnd(sizes[at], sizeWidth)}  ${apart ? 'set apart' : origin}`),
    ];
  });
}

/** Under the titles of its columns, and with the names that the populations have in print. */
export function withTitles(given: View): View {
  const view = withPlainLabels(given);
  if (view.kind !== 'table' || !view.headings) return view;
  return { ...view, palette: undefined, columns: view.headings.map(({ title }) => title) };
}

const NARROWEST_COLUMN = 8;

/** Titles are long, so they break into lines before they are cut. */
function tableUnderTitles({ columns: titles, headings, rows }: TableView, { width, height }: Size): Line[] {
  const columns = titles.map((title, at) => {
    const [cells, decimals] = [rows.slice(0, height).map((row) => row[at] ?? null), headings?.[at].decimals];
    const texts = cells.map((cell) =>
      typeof cell === 'number' && decimals ? cell.toFixed(decimals) : cell === null ? '' : cellText(cell),
    );
    const numeric = isNumeric(cells);
    const least = numeric ? widest(texts) : Math.min(widest(texts), 14);
    const word = widest(title.split(' '));
    return { title, texts, numeric, decimals, least, word, width: widest([title, ...texts]) };
  });
  const total = (): number => sum(columns, (column) => column.width + 1) - 1;
  for (const longest of [Infinity, NARROWEST_COLUMN]) {
    const slack = (column: (typeof columns)[0]): number =>
      column.width - Math.max(column.least, Math.min(column.word, longest));
    while (total() > width && columns.some((column) => slack(column) > 0))
      columns.reduce((a, b) => (slack(b) > slack(a) ? b : a)).width--;
  }
  // Counts give way before estimates do.
  while (total() > width && columns.length > 1) {
    const hasEstimates = columns.some(({ decimals }) => decimals);
    columns.splice(
      columns.findLastIndex(({ numeric, decimals }) => hasEstimates && numeric && !decimals),
      1,
    );
  }
  const gap = total() + columns.length <= width ? '  ' : ' ';
  const heads = columns.map(({ title, width: room }) =>
    wrap(
      title.replace(/\S+/g, (word) => clip(word, room)),
      room,
    ).slice(0, 3),
  );
  const depth = Math.max(...heads.map(({ length }) => length));
  const padded = columns.map(({ texts, numeric, width: room }, at) =>
    [...Array(depth - heads[at].length).fill(''), ...heads[at], ...clipApart(texts, room)].map((text) =>
      (numeric ? padStart : padEnd)(text, room),
    ),
  );
  return padded[0].map((_, row) => plain(padded.map((texts) => texts[row]).join(gap), { dim: row < depth }));
}

const TILE = { width: 75, height: 18, least: 6, tallest: 34 };

/** The first view, and as many more as have room beside it and under it. */
export function viewTiles(views: View[], { width, height }: Size): Line[] {
  if (views.length === 0 || height < TILE.least) return [];
  const sharesWidth = width >= 2 * TILE.width && views.slice(0, 2).every(({ kind }) => kind !== 'table');
  const shown = views.slice(0, sharesWidth ? 2 : 1);
  const tileWidth = Math.floor((width + 2) / shown.length) - 2;
  const sharesHeight = views.length > shown.length && height >= 2 * TILE.height;
  const size = { width: tileWidth, height: Math.min(TILE.tallest, sharesHeight ? height >> 1 : height) - 1 };
  const [left, right] = shown.map(withTitles).map((view) => {
    const drawn = view.kind === 'table' ? tableUnderTitles(view, size) : viewLines(view, size);
    return [plain(view.title, STRONG), ...cutTo(drawn, size.height)];
  });
  const lines = right ? sideBySide(left, tileWidth, right) : left;
  const below = { width, height: height - lines.length - 1 };
  const more = below.height >= TILE.height / 2 ? viewTiles(views.slice(shown.length), below) : [];
  return more.length > 0 ? [...lines, [], ...more] : lines;
}
