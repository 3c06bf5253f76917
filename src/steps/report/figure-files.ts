import { withPalette } from '../../figures/arrange.ts';
import type { Figure } from '../../figures/model.ts';
import type { ToolContext } from '../../framework/tool.ts';
import type { Output } from '../../framework/tool-outputs.ts';

/** The file of the figure with this ID. */
export function figureOutput(id: string, about: string): Output {
  return { ending: `.${id}.svg`, kind: 'figure', about };
}

/** Writes a figure, by default under its ID. */
export async function writeFigure(
  context: Pick<ToolContext, 'outputs' | 'labels' | 'progress'>,
  figure: Figure,
  output = figureOutput(figure.id, figure.title),
): Promise<void> {
  const { drawingOf, svgFile } = await import('../../figures/svg/figure.ts');
  // Lets a cancel through between figures.
  await context.progress('Drawing', 0);
  const drawing = drawingOf(withPalette(figure, context.labels.palette));
  context.outputs.write({ ...output, about: `figure: ${figure.title}` }, svgFile(drawing, figure.title));
}
