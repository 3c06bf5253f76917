import { usageError } from '../../core/errors.ts';
import { defineTool } from '../../framework/tool.ts';
import { plotParameters } from './parameters.ts';
import { PLOTTED, runPlot } from './run.ts';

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
