import type { Parameters, ValuesOf } from '../../framework/parameters.ts';

export const plotParameters = {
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

export type PlotValues = ValuesOf<typeof plotParameters>;
