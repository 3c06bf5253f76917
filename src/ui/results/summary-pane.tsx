import { basename, dirname } from 'node:path';
import { type ReactNode, useMemo } from 'react';
import { counted } from '../../core/text/phrases.ts';
import type { View } from '../../figures/model.ts';
import { type Line, labelledLines, plain, type Size } from '../../figures/text/line.ts';
import { viewLines } from '../../figures/text/view.ts';
import type { RunReport } from '../../framework/tool.ts';
import type { WrittenFile } from '../../jobs/outputs.ts';
import { fromHere, withTilde } from '../data/paths.ts';
import { ScrollPane } from '../widgets/lines.tsx';
import { CAUTION, marked, STRONG } from '../widgets/text.ts';

export type ShownReport = Pick<RunReport, 'views' | 'summary' | 'warnings' | 'files' | 'next' | 'command' | 'methods'>;

const HEIGHTS: Partial<Record<View['kind'], number>> = { histogram: 8, table: 30 };
const USUAL_HEIGHT = 16;

function titledLines(view: View, width: number): Line[] {
  const size = { width: Math.min(width, 120), height: HEIGHTS[view.kind] ?? USUAL_HEIGHT };
  return [plain(view.title, { bold: true }), ...viewLines(view, size), []];
}

/** By name, unless they are many. The log and the record go without saying. */
function describeFiles(files: WrittenFile[]): string {
  const names = files.map(({ path }) => basename(path)).filter((name) => !/\.(log|run\.json)$/.test(name));
  const listed = names.length > 0 && names.length <= 4 ? names.join(', ') : counted(files.length, 'file');
  return `${listed} in ${withTilde(fromHere(dirname(files[0].path)))}/`;
}

/** Warnings come first, then the main views that fit whole; the others are named. */
function summaryLines(
  { views, summary, warnings, files, next = [], command }: ShownReport,
  hasSamples: boolean,
  { width, height }: Size,
): Line[] {
  const warned = warnings.flatMap((text) => marked('!', text, Math.min(width, 120), CAUTION));
  const main = views.filter(({ secondary }) => !secondary);
  const said = (waiting: View[]): Line[] => {
    const titles = waiting.map(({ title }) => title).join('; ');
    const entries = [
      ...summary,
      ...(titles ? [{ label: 'Results', text: `${titles} (press enter)` }] : []),
      ...(files.length > 0 ? [{ label: 'Written', text: describeFiles(files) }] : []),
      ...next.map(({ title }) => ({ label: 'Next step', text: `${title} (press n)` })),
      ...(hasSamples ? [{ label: 'Odd samples', text: 'find, drop or relabel them, and run again (press S)' }] : []),
      ...command.split('\n').map((text, step) => ({ label: step === 0 ? 'To repeat' : '', text })),
    ];
    return labelledLines(entries, width);
  };
  const lead = `${counted(warnings.length, 'warning')}. The summary is below, and Enter goes on to the results.`;
  const drawn: Line[] =
    warned.length > height / 2 ? [plain(lead, STRONG), ...warned, []] : warned.length > 0 ? [...warned, []] : [];
  const head = drawn.length;
  while (main.length > 0) {
    const lines = titledLines(main[0], width);
    // A short chief result leads even where that pushes the end of the summary out of sight.
    const room = Math.max(
      drawn.length === head ? Math.min(height * 0.55, height - head - 1) : 0,
      height - drawn.length - said(main.slice(1)).length,
    );
    if (lines.length > room) break;
    drawn.push(...lines);
    main.shift();
  }
  return [...drawn, ...said(main)];
}

export function SummaryPane({
  report,
  hasSamples,
  width,
  height,
}: { report: ShownReport; hasSamples: boolean } & Size): ReactNode {
  const lines = useMemo(() => summaryLines(report, hasSamples, { width, height }), [report, hasSamples, width, height]);
  return <ScrollPane lines={lines} width={width} height={height} />;
}
