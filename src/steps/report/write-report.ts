import type { Figure, View } from '../../figures/model.ts';
import type { ToolContext } from '../../framework/tool.ts';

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

function figureEnding({ id }: Figure): string {
  return `.${id}.svg`;
}

/** Writes PREFIX.html, and each figure as PREFIX.ID.svg. */
export async function writeReport(
  context: Pick<ToolContext, 'outputs' | 'summary' | 'warnings'>,
  content: ReportContent,
): Promise<void> {
  const { drawingOf, svgElement, svgFile } = await import('../../figures/svg/figure.ts');
  const { reportPage } = await import('./page.ts');
  const { outputs, summary, warnings } = context;
  const page = outputs.create('.html', 'other', 'the report, for a web browser');
  const sections = content.views.map((view) => {
    if (view.kind === 'table') return { view };
    const drawing = drawingOf(view);
    const path = outputs.write(figureEnding(view), 'figure', `figure: ${view.title}`, svgFile(drawing, view.title));
    return { view, svg: svgElement(drawing, view.title), width: drawing.width, path };
  });
  page.write(reportPage({ ...content, sections, summary, warnings }));
}
