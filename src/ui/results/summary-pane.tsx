import { type ReactNode, useMemo } from 'react';
import type { View } from '../../figures/model.ts';
import { labelledLines } from '../../figures/text/labelled.ts';
import { type Line, plain, type Size } from '../../figures/text/line.ts';
import { viewLines } from '../../figures/text/view.ts';
import type { RunReport } from '../../framework/tool.ts';
import { ScrollPane } from '../widgets/scroll-pane.tsx';

const HEIGHTS: Partial<Record<View['kind'], number>> = { histogram: 8, table: 30 };
const USUAL_HEIGHT = 16;

function titledLines(view: View, width: number): Line[] {
  const size = { width: Math.min(width, 120), height: HEIGHTS[view.kind] ?? USUAL_HEIGHT };
  return [plain(view.title, { bold: true }), ...viewLines(view, size), []];
}

/** The main views that fit whole come first, and the others are named. Warnings come before all that was said. */
function summaryLines({ views, summary, warnings, next = [], command }: RunReport, { width, height }: Size): Line[] {
  const main = views.filter(({ secondary }) => !secondary);
  const said = (waiting: View[]): Line[] => {
    const titles = waiting.map(({ title }) => title).join('; ');
    const entries = [
      ...warnings.map((text) => ({ label: 'Warning', text })),
      ...summary,
      ...(titles ? [{ label: 'Results', text: `${titles} (press enter)` }] : []),
      ...next.map(({ title }) => ({ label: 'Next step', text: `${title} (press n)` })),
      { label: 'To repeat', text: command },
    ];
    return labelledLines(entries, width);
  };
  const drawn: Line[] = [];
  while (main.length > 0) {
    const lines = titledLines(main[0], width);
    // A short chief result leads even where that pushes the end of the summary out of sight.
    const room = Math.max(drawn.length === 0 ? height * 0.55 : 0, height - drawn.length - said(main.slice(1)).length);
    if (lines.length > room) break;
    drawn.push(...lines);
    main.shift();
  }
  return [...drawn, ...said(main)];
}

export function SummaryPane({ report, width, height }: { report: RunReport } & Size): ReactNode {
  const lines = useMemo(() => summaryLines(report, { width, height }), [report, width, height]);
  return <ScrollPane lines={lines} width={width} height={height} />;
}
