/** The user's wishes for colours, order and axes, as changes to a run's figures. */
import { dataError, usageError } from '../../core/errors.ts';
import { firstFew, quoted } from '../../core/text/phrases.ts';
import { readRowBatches } from '../../core/text/rows.ts';
import { inOrder } from '../../figures/arrange.ts';
import type { Figure } from '../../figures/model.ts';
import { paletteOf, parseColour } from '../../figures/palette.ts';
import type { Labels } from '../../framework/run-record.ts';

/** A first line whose second cell is no colour is a header. */
export async function readColours(file: string): Promise<Map<string, string>> {
  const colours = new Map<string, string>();
  let isFirst = true;
  for await (const rows of readRowBatches(file)) {
    for (const { cells, line } of rows.filter(({ commented }) => !commented)) {
      const colour = cells.length > 1 ? parseColour(cells[cells.length - 1]) : undefined;
      if (colour) colours.set(cells.slice(0, -1).join(' '), colour);
      else if (!isFirst || !/colou?r|hex/i.test(cells.join())) {
        const problem = `${quoted(cells.join(' '))} is not a name and a colour, such as CEU #1b9e77 or YRI darkorange.`;
        throw dataError(problem, { file, line, parameter: 'colors' });
      }
      isFirst = false;
    }
  }
  if (colours.size === 0) throw dataError('the file has no colours.', { file, parameter: 'colors' });
  return colours;
}

/** Each sample's cell in a column of the population file. */
export function columnOf({ samples, columns }: Labels, title: string): Map<string, string | null> {
  const column = columns.find((each) => each.title.toLowerCase() === title.toLowerCase());
  if (column) return new Map(samples.map((name, sample) => [name, column.cells[sample] ?? null]));
  const titles = columns.map((each) => each.title);
  const known =
    titles.length > 0 ? `It has ${firstFew(titles, 12)}.` : 'Run it with a population file that has titles.';
  throw usageError(`--color-by: the run's population file has no column ${quoted(title)}. ${known}`, {
    parameter: 'colorBy',
  });
}

/** The figure with its samples in other groups, or undefined if it shows no samples. */
export function regrouped(figure: Figure, groups: ReadonlyMap<string, string | null>): Figure | undefined {
  const groupOf = (name: string): string | null => groups.get(name) ?? null;
  const moved = <T extends { name: string }>(members: T[]): T[] =>
    members.map((member) => ({ ...member, group: groupOf(member.name) }));
  const palette = paletteOf([...new Set(groups.values())].flatMap((name) => (name === null ? [] : [{ name }])));
  const names = palette.map(({ name }) => name);
  if (figure.kind === 'scatter' && !figure.ofPairs) return { ...figure, palette, points: moved(figure.points) };
  if (figure.kind === 'runs') return inOrder({ ...figure, palette, rows: moved(figure.rows) }, names);
  if (figure.kind === 'bars' && figure.parts) return inOrder({ ...figure, palette, bars: moved(figure.bars) }, names);
  if (figure.kind === 'tree' && figure.groups) return { ...figure, palette, groups: figure.tree.names.map(groupOf) };
  if (figure.kind === 'heat-map' && figure.groups) return { ...figure, palette, groups: figure.names.map(groupOf) };
  return undefined;
}

export function recoloured(figure: Figure, colours: ReadonlyMap<string, string>): Figure {
  const palette = figure.palette?.map((swatch) => ({ ...swatch, colour: colours.get(swatch.name) ?? swatch.colour }));
  return { ...figure, palette };
}

/** `axes` count from 1. A plot of pairs has only its two. */
export function onAxes(figure: Figure, axes: readonly number[]): Figure {
  if (figure.kind !== 'scatter' || figure.ofPairs) return figure;
  if (axes.some((axis) => axis > figure.axisLabels.length)) {
    throw usageError(`--axes: the figure ${figure.id} has only ${figure.axisLabels.length} axes.`, {
      parameter: 'axes',
    });
  }
  const chosen = <T>(all: T[]): T[] => axes.map((axis) => all[axis - 1]);
  const points = figure.points.map((point) => ({ ...point, coordinates: chosen(point.coordinates) }));
  return { ...figure, axisLabels: chosen(figure.axisLabels), points };
}
