import { basename } from 'node:path';
import { withPalette } from '../../figures/arrange.ts';
import type { View } from '../../figures/model.ts';
import type { ToolContext } from '../../framework/tool.ts';
import type { Output } from '../../framework/tool-outputs.ts';
import { figureOutput } from './figure-files.ts';
import type { Exhibit, Page } from './page.ts';
import { captionOf } from './wording.ts';

export interface ReportContent extends Pick<Page, 'title' | 'subtitle' | 'findings' | 'methods'> {
  /** The figure of the first screen, which its chapter then leaves out. */
  lead?: View;
  chapters: { heading: string; views: View[] }[];
}

export const REPORT: Output = {
  ending: '.html',
  kind: 'other',
  about: 'the report, for a web browser',
  help: 'the report, with figures, the command and a methods paragraph',
};

/** Writes PREFIX.html, and each figure as PREFIX.ID.svg. */
export async function writeReport(
  context: Pick<ToolContext, 'outputs' | 'labels' | 'summary' | 'checks' | 'passes' | 'progress' | 'command'>,
  content: ReportContent,
): Promise<void> {
  const { drawingOf, svgFile } = await import('../../figures/svg/figure.ts');
  const { reportPage } = await import('./page.ts');
  const { outputs, summary, command } = context;
  const page = outputs.create(REPORT);
  const views = content.chapters.flatMap((chapter) => chapter.views);
  const exhibits = new Map<View | undefined, Exhibit>();
  for (const [index, view] of views.entries()) {
    const about = { id: view.id, title: view.title, caption: captionOf(view) };
    if (view.kind === 'table') {
      exhibits.set(view, { ...about, content: view });
      continue;
    }
    // Lets a cancel through between figures.
    await context.progress('Drawing', index / views.length);
    const drawing = drawingOf(withPalette(view, context.labels.palette));
    const output = figureOutput(view.id, `figure: ${view.title}`);
    const path = outputs.prefix + output.ending;
    // A step may have written its own figures.
    if (!outputs.files.some((file) => file.path === path)) outputs.write(output, svgFile(drawing, view.title));
    exhibits.set(view, { ...about, content: drawing, files: [basename(path)] });
  }
  const chapters = content.chapters.map(({ heading, views }) => ({
    heading,
    exhibits: views.flatMap((view) => (view === content.lead ? [] : (exhibits.get(view) as Exhibit))),
  }));
  page.write(
    reportPage({
      ...content,
      lead: exhibits.get(content.lead),
      chapters,
      checks: [...context.checks, ...context.passes],
      run: { command, summary },
    }),
  );
}
