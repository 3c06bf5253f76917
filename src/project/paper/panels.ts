/** The panels that a project's analyses offer for its figures. */
import { ascending } from 'd3-array';
import { usageError } from '../../core/errors.ts';
import { listed, quoted } from '../../core/text/phrases.ts';
import type { BarsView, Figure } from '../../figures/model.ts';
import type { FinishedAnalysis } from './findings.ts';

export interface Panel {
  /** As peas.yaml names it: an analysis for its main figure, else ANALYSIS/ID. */
  id: string;
  title: string;
  analysis: FinishedAnalysis;
  /** One, or the ancestry bars of several K, which are stacked. */
  figures: Figure[];
}

const MOST_STACKED = 6;
const clustersOf = ({ parts }: BarsView): number => parts?.length ?? 0;

/** The bars of each K from 2 up. */
export function ancestryBars({ tool, views }: FinishedAnalysis): BarsView[] {
  const bars = views.filter((view): view is BarsView => tool === 'ancestry' && view.kind === 'bars');
  return bars.filter((view) => clustersOf(view) > 1).sort((a, b) => ascending(clustersOf(a), clustersOf(b)));
}

/** The K that the analysis marks on its curve of errors. */
export function chosenK({ views }: FinishedAnalysis): number | undefined {
  return views.flatMap((view) => (view.kind === 'curves' ? (view.marked?.x ?? []) : []))[0];
}

function mainPanel(analysis: FinishedAnalysis, figures: Figure[]): Panel[] {
  const [id, bars] = [analysis.name, ancestryBars(analysis)];
  if (bars.length > 0) {
    const chosen = bars.findIndex((view) => clustersOf(view) === chosenK(analysis));
    const first = Math.max(0, Math.min(chosen + 2, bars.length) - MOST_STACKED);
    const shown = bars.slice(first, first + MOST_STACKED);
    const title = `Ancestry proportions for K = ${listed(shown.map((view) => String(clustersOf(view))))}`;
    return [{ id, title, analysis, figures: shown }];
  }
  const main = figures.find(({ secondary }) => !secondary) ?? figures[0];
  return main ? [{ id, title: main.title, analysis, figures: [main] }] : [];
}

/** For each analysis that draws, its main panel and then every one of its figures. */
export function panelsOf(analyses: readonly FinishedAnalysis[]): Panel[] {
  return analyses.flatMap((analysis) => {
    const figures = analysis.views.filter((view) => view.kind !== 'table');
    return [
      ...mainPanel(analysis, figures),
      ...figures.map((view) => ({ id: `${analysis.name}/${view.id}`, title: view.title, analysis, figures: [view] })),
    ];
  });
}

export function panelNamed(panels: readonly Panel[], id: string, figure: string): Panel {
  const panel = panels.find((each) => each.id === id);
  if (panel) return panel;
  const siblings = panels.filter(({ analysis }) => analysis.name === id.split('/')[0]);
  const known = (siblings.length > 0 ? siblings : panels).map((each) => each.id).join(', ');
  const offer = known
    ? `${siblings.length > 0 ? 'That analysis has' : 'There are'} ${known}.`
    : 'No analysis has drawn one.';
  throw usageError(`${figure}: there is no panel ${quoted(id)}. ${offer}`);
}
