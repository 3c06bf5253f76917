import type { Figure } from '../../figures/model.ts';
import type { ToolContext } from '../../framework/tool.ts';

/** Writes a figure as PREFIX + `ending`, such as `.svg`. */
export async function writeFigure(
  context: Pick<ToolContext, 'outputs'>,
  ending: string,
  figure: Figure,
): Promise<void> {
  const { drawingOf, svgFile } = await import('../../figures/svg/figure.ts');
  context.outputs.write(ending, 'figure', `figure: ${figure.title}`, svgFile(drawingOf(figure), figure.title));
}
