import { withPalette } from '../../figures/arrange.ts';
import type { View } from '../../figures/model.ts';
import type { ToolContext } from '../../framework/tool.ts';
import type { Output } from '../../framework/tool-outputs.ts';
import { figureOutput } from './figure-files.ts';

export interface Method {
  /** A sentence or more, with the parameters that were used. */
  text: string;
  /** Full references; one that several methods cite is listed once. */
  citations: string[];
}

export interface ReportContent {
  title: string;
  /** In the order in which they are read. The secondary ones follow the others. */
  views: View[];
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
  context: Pick<ToolContext, 'outputs' | 'labels' | 'summary' | 'warnings'>,
  content: ReportContent,
): Promise<void> {
  const { drawingOf, svgElement, svgFile } = await import('../../figures/svg/figure.ts');
  const { reportPage } = await import('./page.ts');
  const { outputs, summary, warnings } = context;
  const page = outputs.create(REPORT);
  const sections = content.views.map((view) => {
    if (view.kind === 'table') return { view };
    const drawing = drawingOf(withPalette(view, context.labels.palette));
    const path = outputs.write(figureOutput(view.id, `figure: ${view.title}`), svgFile(drawing, view.title));
    return { view, svg: svgElement(drawing, view.title), width: drawing.width, path };
  });
  page.write(reportPage({ ...content, sections, summary, warnings }));
}
