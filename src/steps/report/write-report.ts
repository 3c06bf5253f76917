import type { Method } from '../../core/references.ts';
import { withPalette } from '../../figures/arrange.ts';
import type { View } from '../../figures/model.ts';
import type { Parameters } from '../../framework/parameters.ts';
import type { ToolContext } from '../../framework/tool.ts';
import type { Output } from '../../framework/tool-outputs.ts';
import { figureOutput } from './figure-files.ts';
import type { DrawnView } from './page.ts';

export interface ReportContent {
  title: string;
  /** What the data is, such as its size. */
  subtitle: string;
  /** They follow the checks. One without views is left out. */
  chapters: { heading: string; views: View[] }[];
  /** Those of the tool, so that a flag in a check can be named as its field too. */
  parameters: Parameters;
  commands: string[];
  methods: Method[];
}

export const REPORT: Output = {
  ending: '.html',
  kind: 'other',
  about: 'the report, for a web browser',
  help: 'the report, with figures, the command and a methods paragraph',
};

/** Writes PREFIX.html, and each figure as PREFIX.ID.svg. */
export async function writeReport(
  context: Pick<ToolContext, 'outputs' | 'labels' | 'summary' | 'checks' | 'progress'>,
  content: ReportContent,
): Promise<void> {
  const { drawingOf, svgElement, svgFile } = await import('../../figures/svg/figure.ts');
  const { reportPage } = await import('./page.ts');
  const { outputs, summary, checks } = context;
  const page = outputs.create(REPORT);
  const views = content.chapters.flatMap((chapter) => chapter.views);
  const sections = new Map<View, DrawnView>(views.map((view) => [view, { view }]));
  for (const [index, view] of views.entries()) {
    if (view.kind === 'table') continue;
    // Lets a cancel through between figures.
    await context.progress('Drawing', index / views.length);
    const drawing = drawingOf(withPalette(view, context.labels.palette));
    const output = figureOutput(view.id, `figure: ${view.title}`);
    const path = outputs.prefix + output.ending;
    // A step may have written its own figures.
    if (!outputs.files.some((file) => file.path === path)) outputs.write(output, svgFile(drawing, view.title));
    sections.set(view, { view, svg: svgElement(drawing, view.title), width: drawing.width, path });
  }
  page.write(reportPage({ ...content, sections, summary, checks }));
}
