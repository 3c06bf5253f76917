import { dataError, usageError } from '../../core/errors.ts';
import { counted, firstFew, grouped, quoted } from '../../core/text/phrases.ts';
import { inOrder } from '../../figures/arrange.ts';
import type { Figure } from '../../figures/model.ts';
import type { Parameters, ValuesOf } from '../../framework/parameters.ts';
import type { RecordedRun } from '../../framework/recorded-run.ts';
import type { Labels } from '../../framework/run-record.ts';
import { defineTool, type ToolContext, type ToolResult } from '../../framework/tool.ts';
import type { Output } from '../../framework/tool-outputs.ts';
import { fontCheck, printed } from '../../steps/report/figure-files.ts';
import { columnOf, onAxes, readColours, recoloured, regrouped } from './restyle.ts';

const plotParameters = {
  figure: {
    kind: 'texts',
    label: 'Figures',
    placeholder: 'ID,ID',
    absent: 'all',
    help: 'The figures to draw, by the IDs that --list prints.',
  },
  list: {
    kind: 'flag',
    label: 'Only list the figures',
    help: 'Print the ID and title of each figure, and draw none.',
    advanced: true,
  },
  format: {
    kind: 'choices',
    choices: ['svg', 'pdf', 'png'],
    default: ['svg'],
    label: 'Formats',
    help: 'The kinds of file to write. SVG and PDF are vector drawings, which can be edited.',
  },
  widthMm: {
    kind: 'number',
    min: 70,
    max: 600,
    unit: 'mm',
    label: 'Width',
    placeholder: 'MM',
    absent: 'what suits each figure, up to 170',
    help: "The width in print, such as 85 for a journal's column or 170 for its page. The lettering keeps its size.",
  },
  dpi: {
    kind: 'number',
    integer: true,
    min: 50,
    max: 1200,
    default: 300,
    label: 'Dots per inch',
    help: 'The resolution of PNG files.',
    when: ({ format }) => String(format).includes('png'),
  },
  title: { kind: 'text', label: 'Title', absent: "the figure's own", help: 'The title to put above each figure.' },
  noTitle: { kind: 'flag', label: 'No title', help: 'Leave the title out, as journals ask.' },
  colors: {
    kind: 'file',
    label: 'File of colours',
    absent: "the run's colours",
    help: 'A table with a population and its colour on each line, such as "CEU #1b9e77" or "YRI darkorange".',
  },
  colorBy: {
    kind: 'text',
    label: 'Colour by column',
    placeholder: 'COLUMN',
    absent: 'the population',
    help: "Colour and group the samples by another column of the run's population file.",
  },
  order: {
    kind: 'texts',
    label: 'Order of populations',
    placeholder: 'A,B',
    absent: 'by name, or as in the tree',
    help: 'The populations to put first in legends, bars, panels and heat maps, in this order.',
  },
  axes: {
    kind: 'numbers',
    integer: true,
    min: 1,
    label: 'Axes of scatter plots',
    placeholder: 'X,Y',
    absent: '1,2',
    help: 'The two components or coordinates to draw across and up.',
  },
} as const satisfies Parameters;

type PlotValues = ValuesOf<typeof plotParameters>;

const PLOTTED: Output = { ending: '.<ID>.<format>', kind: 'figure', about: 'each figure, in each format' };

/** A PNG is held whole while it is drawn, at four bytes a dot. */
const MOST_DOTS = 150e6;

function figuresOf(file: string, { record, report }: RecordedRun): Figure[] {
  const figures = report.views.filter((view) => view.kind !== 'table');
  if (figures.length > 0) return figures;
  const problem = record.results
    ? `this run of ${record.tool} has no figures.`
    : `PEAS Workbench ${record.peasVersion} kept no figures in its record. Make a new one with: peas rerun ${file} --out NEW`;
  throw dataError(problem, { file });
}

function chosenFigures(figures: Figure[], ids?: string[]): Figure[] {
  const all = figures.map(({ id }) => id);
  return (ids ?? all).map((id) => {
    const figure = figures.find((each) => each.id === id);
    if (figure) return figure;
    const known = firstFew(all, 12);
    throw usageError(`--figure: the run has no figure ${quoted(id)}. It has ${known}.`, { parameter: 'figure' });
  });
}

async function restyled(context: ToolContext, chosen: Figure[], labels: Labels, values: PlotValues): Promise<Figure[]> {
  const { colorBy, order, colors, axes } = values;
  let figures = chosen;
  if (colorBy !== undefined) {
    const groups = columnOf(labels, colorBy);
    figures = chosen.map((figure) => regrouped(figure, groups) ?? figure);
    const changed = figures.filter((figure) => !chosen.includes(figure));
    context.say('Colours', `by ${colorBy}, in the ${counted(changed.length, 'figure')} of samples`);
  }
  const names = new Set([...labels.palette, ...figures.flatMap(({ palette = [] }) => palette)].map(({ name }) => name));
  const known = names.size > 0 ? `The figures have ${firstFew([...names], 8)}.` : 'The figures have no populations.';
  const stranger = order?.find((name) => !names.has(name));
  if (stranger) throw usageError(`--order: there is no ${quoted(stranger)}. ${known}`, { parameter: 'order' });
  if (order) figures = figures.map((figure) => inOrder(figure, order));
  if (colors !== undefined) {
    const colours = await readColours(colors);
    const unused = [...colours.keys()].filter((name) => !names.has(name));
    if (unused.length === colours.size)
      throw dataError(`none of its names is drawn. ${known}`, { file: colors, parameter: 'colors' });
    if (unused.length > 0) context.say('Not used', `the colours of ${firstFew(unused)}, which no figure has`);
    figures = figures.map((figure) => recoloured(figure, colours));
  }
  return axes ? figures.map((figure) => onAxes(figure, axes)) : figures;
}

async function writeFigures(context: ToolContext, figures: Figure[], values: PlotValues): Promise<void> {
  const { drawingOf, sheetOf, withTitle } = await import('../../figures/svg/figure.ts');
  const inOurFont: string[] = [];
  context.outputs.claim(figures.flatMap(({ id }) => values.format.map((format) => `.${id}.${format}`)));
  for (const [index, figure] of figures.entries()) {
    const title = values.title ?? figure.title;
    const bare = drawingOf(figure, values.widthMm);
    const sheet = sheetOf(values.noTitle ? bare : withTitle(bare, title), title);
    const { widthMm, heightMm } = sheet;
    const dots = widthMm * heightMm * (values.dpi / 25.4) ** 2;
    for (const format of values.format) {
      await context.progress('Drawing', index / figures.length);
      if (format === 'png' && dots > Math.min(MOST_DOTS, context.memoryBytes / 10)) {
        const size = `${grouped(Math.round(dots / 1e6))} million dots`;
        throw usageError(`--dpi: ${figure.id} would have ${size}. Give a lower one, or write PDF.`, {
          parameter: 'dpi',
        });
      }
      if (format !== 'svg') inOurFont.push(sheet.svg);
      const content = format === 'svg' ? sheet.svg : await printed(sheet, format, values.dpi);
      const about = `${title}, ${Math.round(widthMm)} × ${Math.round(heightMm)} mm`;
      context.outputs.write({ ...PLOTTED, ending: `.${figure.id}.${format}`, about }, content);
    }
  }
  for (const check of fontCheck(inOurFont)) context.check(check);
}

async function runPlot(context: ToolContext, values: PlotValues): Promise<ToolResult> {
  const [file] = context.inputs;
  context.reads(file);
  const run = (await import('../../framework/recorded-run.ts')).readRun(file);
  const chosen = chosenFigures(figuresOf(file, run), values.figure);
  const facts = { figures: chosen.map(({ id, title }) => ({ id, title })) };
  if (values.list) {
    for (const { id, title } of chosen) context.say(id, title);
    return { facts, views: [] };
  }
  context.say('Input', `${file} (${run.record.tool})`);
  await writeFigures(context, await restyled(context, chosen, run.labels, values), values);
  context.say('Drawn', `${counted(chosen.length, 'figure')}, as ${values.format.join(', ').toUpperCase()}`);
  return { facts, views: [] };
}

export default defineTool({
  name: 'plot',
  title: 'Figures for print',
  purpose: "A run's figures as SVG, PDF or PNG, at any width",
  group: 'Look at data',
  rank: 9,
  keywords: ['figure', 'draw', 'pdf', 'png', 'svg', 'colour', 'color', 'journal', 'publication', 'ggplot'],
  input: 'record',
  parameters: plotParameters,
  example: 'plot out/hapmap.study.run.json --format pdf,png --width-mm 85 --out out/figure',
  outputs: [PLOTTED],
  printsOnly: ({ list }) => list,
  check({ axes, title, noTitle }) {
    if (axes && axes.length !== 2)
      throw usageError('--axes takes two different axes, such as 1,3.', { parameter: 'axes' });
    if (title !== undefined && noTitle)
      throw usageError('Give --title or --no-title, not both.', { parameter: 'title' });
  },
  run: runPlot,
});
