import { rollups } from 'd3-array';
import { grouped } from '../../core/text/phrases.ts';
import { MOST_LISTED } from '../layout.ts';
import type { TreeView } from '../model.ts';
import { NO_GROUP } from '../palette.ts';
import { tickLabel } from '../scales.ts';
import { type Clade, scaleBarLength, type TreeLayout, treeLayout } from '../tree-layout.ts';
import { joinCells } from './canvas.ts';
import { colourIn } from './legend.ts';
import { clipLine, faint, type Line, type Size, type Span } from './line.ts';
import { clip, clipMiddle, textWidth, widest } from './width.ts';

/** The clades whose children are shown; any other is one row. */
export type Unfolded = ReadonlySet<Clade>;

/** So that a tree of two clean populations is more than two lines. */
const FEWEST_ROWS = 12;

/** How many tips each population has in a clade, the commonest first. */
function makeUp({ tips }: TreeLayout, { firstTip, tipCount }: Clade): [group: number, count: number][] {
  const members = tips.slice(firstTip, firstTip + tipCount);
  return rollups(
    members,
    ({ length }) => length,
    ({ group }) => group,
  ).sort((a, b) => b[1] - a[1]);
}

/** Such as "CEU (90)" or "120 tips: CHB (62), JPT (58)". */
export function describeClade(layout: TreeLayout, clade: Clade, room = Number.POSITIVE_INFINITY): string {
  const { names } = layout.groups;
  // Long names lose their middle, so that the two commonest still show how they end.
  const short = (name: string): string => clipMiddle(name, Math.max(11, Math.floor((room - 22) / 2)));
  if (clade.group !== NO_GROUP) return `${names[clade.group]} (${grouped(clade.tipCount)})`;
  const parts =
    names.length > 0
      ? makeUp(layout, clade).map(([group, count]) => `${short(names[group] ?? 'unlabelled')} (${grouped(count)})`)
      : layout.tips.slice(clade.firstTip, clade.firstTip + Math.min(clade.tipCount, 30)).map(({ name }) => name);
  return `${grouped(clade.tipCount)} tips: ${parts.join(', ')}`;
}

export function allUnfolded({ clades }: TreeLayout): Unfolded {
  return new Set(clades.filter(({ children }) => children.length > 0));
}

/** Unfolds `top`, and then the most mixed clade again and again, until each row is one population or rows run out. */
function unfoldFrom(layout: TreeLayout, top: Clade, mostRows: number): Clade[] {
  const labelled = layout.groups.names.length > 1;
  const strangers = (clade: Clade): number => clade.tipCount - (labelled ? makeUp(layout, clade)[0][1] : 1);
  // Chasing every stray tip would bury the main clades in rows; the labels count the strays.
  const tolerated = labelled ? Math.floor(top.tipCount / mostRows / 4) : 0;
  const unfolded: Clade[] = [];
  const folded = [{ clade: top, mixed: strangers(top) }];
  for (let rows = 1; folded.length > 0; ) {
    folded.sort((a, b) => a.mixed - b.mixed || a.clade.tipCount - b.clade.tipCount);
    const { clade, mixed } = folded.pop() as (typeof folded)[number];
    rows += clade.children.length - 1;
    if (unfolded.length > 0 && rows > (mixed > tolerated ? mostRows : Math.min(mostRows, FEWEST_ROWS))) break;
    unfolded.push(clade);
    for (const child of clade.children) if (child.tipCount > 1) folded.push({ clade: child, mixed: strangers(child) });
  }
  return unfolded;
}

/** A tree of up to 60 populations is never folded. */
export function unfoldedToFit(layout: TreeLayout, height: number): Unfolded {
  const { clades, tips, groups } = layout;
  if (tips.length <= (groups.names.length > 0 ? height : MOST_LISTED)) return allUnfolded(layout);
  return new Set(unfoldFrom(layout, clades[0], Math.max(height, Math.min(MOST_LISTED, 2 * groups.names.length))));
}

/** Opens a clade into a dozen rows: one fork at a time would take too many keys. */
export function withUnfolded(layout: TreeLayout, unfolded: Unfolded, clade: Clade): Unfolded {
  return new Set([...unfolded, ...unfoldFrom(layout, clade, FEWEST_ROWS)]);
}

export interface TreeRow {
  /** A tip, a folded clade, or an unfolded one that needs a row for its support. */
  clade: Clade;
  line: Line;
}

export interface TreeText {
  rows: TreeRow[];
  scale: Line;
}

const [UP, DOWN, LEFT, RIGHT] = [1, 2, 4, 8];
/** Indexed by the sum of the directions that a cell's lines take. */
const JOINTS = ' │││─┘┐┤─└┌├─┴┬┼';
const WIDEST_BRANCHES = 110;

/** The shown clades from top to bottom, each before its children. */
function shownClades({ clades }: TreeLayout, unfolded: Unfolded): Clade[] {
  const shown: Clade[] = [];
  for (const stack = [clades[0]]; stack.length > 0; ) {
    const clade = stack.pop() as Clade;
    shown.push(clade);
    if (unfolded.has(clade)) stack.push(...clade.children.toReversed());
  }
  return shown;
}

function supportText({ support, parent }: Clade): string {
  return support === null || !parent ? '' : String(Math.round(support));
}

function labelOf(layout: TreeLayout, clade: Clade, room: number): Line {
  const colour = colourIn(layout.groups, clade.group);
  const population = layout.groups.names[clade.group];
  if (clade.name === undefined) {
    return [{ text: (population ? clipMiddle : clip)(describeClade(layout, clade, room), room), colour, bold: true }];
  }
  const name = clipMiddle(clade.name, population ? Math.max(room >> 1, room - 1 - textWidth(population)) : room);
  if (!population) return [{ text: name }];
  return [{ text: `${name} ` }, { text: clipMiddle(population, room - textWidth(name) - 1), colour }];
}

/** A branch takes at least one column, so that every split can be seen. */
function columnsOf(shown: Clade[], unit: number, last: number): Map<Clade, number> {
  const columns = new Map<Clade, number>();
  for (const clade of shown) {
    const least = clade.parent ? (columns.get(clade.parent) as number) + 1 : 0;
    columns.set(clade, Math.min(last, Math.max(least, Math.round(clade.depth * unit))));
  }
  return columns;
}

/** A fork lies on the row midway between its children, or on a row of its own after the first of them. */
function rowsOf(shown: Clade[], unfolded: Unfolded, needsRow: (fork: Clade) => boolean): [Clade[], Map<Clade, number>] {
  const owners: Clade[] = [];
  for (const clade of shown) {
    if (clade.parent?.children[1] === clade && needsRow(clade.parent)) owners.push(clade.parent);
    if (!unfolded.has(clade)) owners.push(clade);
  }
  const rows = new Map(owners.map((clade, row) => [clade, row]));
  for (const clade of shown.toReversed()) {
    const places = clade.children.map((child) => rows.get(child) as number);
    if (!rows.has(clade)) rows.set(clade, (places[0] + places[places.length - 1]) >> 1);
  }
  return [owners, rows];
}

export function treeText(view: TreeView, layout: TreeLayout, unfolded: Unfolded, width: number): TreeText {
  const shown = shownClades(layout, unfolded);
  const ends = shown.filter((clade) => !unfolded.has(clade));
  const labelTexts = ends.map((clade) => labelOf(layout, clade, width).reduce((text, span) => text + span.text, ''));
  const last = Math.min(WIDEST_BRANCHES, width - 2 - Math.min(widest(labelTexts), width >> 1));
  const unit = (last - 1) / layout.depth;
  const columns = columnsOf(shown, unit, last);
  const column = (clade: Clade): number => columns.get(clade) as number;
  const supportFits = (clade: Clade): boolean =>
    column(clade) - column(clade.parent ?? clade) > supportText(clade).length;
  const [owners, rows] = rowsOf(shown, unfolded, (fork) => supportText(fork) !== '' && !supportFits(fork));
  const row = (clade: Clade): number => rows.get(clade) as number;

  const joints = owners.map((): number[] => []);
  const cells = owners.map((): (Span | undefined)[] => []);
  const join = (y: number, x: number, directions: number, colour: number | undefined): void => {
    joints[y][x] = (joints[y][x] ?? 0) | directions;
    cells[y][x] = { text: JOINTS[joints[y][x]], colour };
  };
  for (const clade of shown) {
    const { parent } = clade;
    if (!parent) continue;
    const [left, right, y] = [column(parent), column(clade), row(clade)];
    const [top, bottom] = [Math.min(y, row(parent)), Math.max(y, row(parent))];
    for (let at = top; at <= bottom; at++) {
      join(at, left, (at > top ? UP : 0) | (at < bottom ? DOWN : 0), colourIn(layout.groups, parent.group));
    }
    join(y, left, RIGHT, colourIn(layout.groups, parent.group));
    for (let x = left + 1; x <= right; x++)
      join(y, x, LEFT | (x < right ? RIGHT : 0), colourIn(layout.groups, clade.group));
    if (!supportFits(clade)) continue;
    [...supportText(clade)].forEach((text, digit, all) => {
      cells[y][right - all.length + digit] = { text };
    });
  }

  const lineOf = (clade: Clade, y: number): Line => {
    const outside = supportFits(clade) ? '' : supportText(clade);
    if (unfolded.has(clade)) return [...joinCells(cells[y]), { text: outside }];
    if (clade.name === undefined) {
      const end = Math.max(column(clade) + 1, Math.round(clade.reach * unit));
      const fan = `◂${outside}`.padEnd(end - column(clade) + 1, '═');
      [...fan].forEach((text, at) => {
        cells[y][column(clade) + at] = {
          text,
          colour: /\d/.test(text) ? undefined : colourIn(layout.groups, clade.group),
        };
      });
    }
    return [...joinCells(cells[y]), { text: ' ' }, ...labelOf(layout, clade, width - cells[y].length - 1)];
  };
  const length = scaleBarLength(layout);
  const bar = `├${'─'.repeat(Math.max(0, Math.round(length * unit) - 1))}┤ ${tickLabel(length)} ${view.lengthLabel}`;
  const notes = [bar, !view.tree.rooted && 'unrooted', shown.some(supportText) && 'support in %'].filter(Boolean);
  return {
    rows: owners.map((clade, y) => ({ clade, line: clipLine(lineOf(clade, y), width) })),
    scale: faint(clip(notes.join('; '), width)),
  };
}

/** Folded towards `height`; support and a row for each population may take more. */
export function treeLines(view: TreeView, { width, height }: Size): Line[] {
  const layout = treeLayout(view);
  const { rows, scale } = treeText(view, layout, unfoldedToFit(layout, height - 1), width);
  return [...rows.map(({ line }) => line), scale];
}
