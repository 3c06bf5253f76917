/** Other names or colours need no analysis again: a run's record holds its figures as plain data. */
import { readFileSync } from 'node:fs';
import { withPalette } from '../../figures/arrange.ts';
import type { Figure, Swatch } from '../../figures/model.ts';
import { recordText } from '../../framework/run-record.ts';
import type { Outputs } from '../../jobs/outputs.ts';
import { writeFigure } from '../../steps/report/figure-files.ts';
import type { Project, ProjectAnalysis } from '../project.ts';
import { readAnalysis, runRecordOf } from '../status.ts';

async function svgOf(figure: Figure, palette: Swatch[]): Promise<string> {
  let svg = '';
  const write: Outputs['write'] = (_, content) => {
    svg = String(content);
    return '';
  };
  const labels = { palette, samples: [], columns: [] };
  await writeFigure({ outputs: { write } as Outputs, labels, async progress() {} }, figure);
  return svg;
}

/**
 * The files of an analysis that the new palette changes. Undefined where it drew something that its record does not
 * give back, in which case only running it again will do.
 */
export async function redrawn(
  project: Project,
  analysis: ProjectAnalysis,
  palette: Swatch[],
): Promise<Map<string, string> | undefined> {
  const files = new Map<string, string>();
  const { record, report, labels } = readAnalysis(project, analysis);
  const { pops, popColumn } = analysis.values;
  if (!record.results?.labels || pops !== undefined || popColumn !== undefined) return files;
  const figures = report.views.filter((view) => view.kind !== 'table');
  for (const { path } of record.results.files.filter(({ kind }) => kind === 'figure')) {
    const written = readFileSync(path, 'utf8');
    const isLikely = ({ id }: Figure): number => Number(path.endsWith(`.${id}.svg`));
    for (const figure of figures.toSorted((a, b) => isLikely(b) - isLikely(a))) {
      if (!files.has(path) && (await svgOf(figure, labels.palette)) === written)
        files.set(path, await svgOf(figure, palette));
    }
    if (!files.has(path)) return undefined;
  }
  const views = report.views.map((view) => withPalette(view, palette));
  const results = { ...record.results, views, labels: { ...record.results.labels, palette } };
  return files.set(runRecordOf(analysis), recordText({ ...record, results }));
}
