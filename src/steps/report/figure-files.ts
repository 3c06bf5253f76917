import { createRequire } from 'node:module';
import type { Check } from '../../core/checks.ts';
import { packagePath } from '../../core/installation.ts';
import { counted, firstFew } from '../../core/text/phrases.ts';
import { withPalette } from '../../figures/arrange.ts';
import type { Figure } from '../../figures/model.ts';
import type { Sheet } from '../../figures/print.ts';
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

function printer(): typeof import('../../figures/print.ts') {
  return createRequire(import.meta.url)(packagePath('dist', 'print.cjs'));
}

export function printed(sheet: Sheet, format: 'pdf' | 'png', dpi: number): Promise<Uint8Array> {
  return format === 'pdf' ? printer().pdfOf(sheet) : printer().pngOf(sheet, dpi);
}

/** A warning, if these drawings have characters that a PDF or PNG cannot show. */
export function fontCheck(svgs: readonly string[]): Check[] {
  const lacking = svgs.length > 0 ? printer().lackingCharacters(svgs.join('')) : [];
  if (lacking.length === 0) return [];
  return [
    {
      code: 'font',
      level: 'warning',
      seen: `The font of PDF and PNG files lacks ${counted(lacking.length, 'character')} of the labels: ${firstFew(lacking, 8)}.`,
      effect: 'They are drawn as boxes.',
      advice: "Write SVG, which takes your computer's fonts, or use Latin, Greek or Cyrillic names.",
    },
  ];
}
