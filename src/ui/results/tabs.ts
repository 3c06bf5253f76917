import { basename } from 'node:path';
import { withPlainLabels } from '../../figures/looks.ts';
import type { View } from '../../figures/model.ts';
import { clipLine, type Line, lineWidth } from '../../figures/text/line.ts';
import type { RunReport } from '../../framework/tool.ts';
import type { FileKind, WrittenFile } from '../../jobs/outputs.ts';

/** One screenful of a result. */
export interface Sheet {
  tab: string;
  title: string;
  view?: View;
  file?: WrittenFile;
  /** Text, in place of what its tab usually shows. */
  lines?(width: number): Line[];
}

export const SUMMARY = 'Summary';
export const FILES = 'Files';
export const METHODS = 'Methods';

const SENDABLE: FileKind[] = ['genotypes', 'matrix', 'populations'];

const TAB_NAMES: Record<View['kind'], string> = {
  map: 'Map',
  'heat-map': 'Heat maps',
  tree: 'Trees',
  scatter: 'Scatter',
  curves: 'Curves',
  genome: 'Genome',
  bars: 'Bars',
  intervals: 'Estimates',
  runs: 'Runs',
  grid: 'Joint',
  histogram: 'Histograms',
  table: 'Tables',
};

function isBrowsable({ kind, path }: WrittenFile): boolean {
  return kind === 'table' || (kind === 'matrix' && path.endsWith('.tsv'));
}

export function isSendable({ kind }: WrittenFile): boolean {
  return SENDABLE.includes(kind);
}

/** The matrix that a sheet shows, if any; else genotypes before a matrix, and a matrix before a population file. */
export function outputFor({ files }: Pick<RunReport, 'files'>, { file, view }: Sheet): WrittenFile | undefined {
  const matrixEnding = `.${view?.id.split('.')[0]}.tsv`;
  const shown = files.find((each) => isSendable(each) && (each === file || each.path.endsWith(matrixEnding)));
  return shown ?? SENDABLE.flatMap((kind) => files.find((each) => each.kind === kind) ?? [])[0];
}

/** Tab after tab, with the main views first in each. Tables come last, since they keep the side arrows for themselves. */
export function sheetsOf({ views, files, methods = [] }: Pick<RunReport, 'views' | 'files' | 'methods'>): Sheet[] {
  const ranked = views.map(withPlainLabels).sort((a, b) => Number(a.secondary ?? false) - Number(b.secondary ?? false));
  const drawn = Object.entries(TAB_NAMES).flatMap(([kind, tab]) =>
    ranked.filter((view) => view.kind === kind).map((view) => ({ tab, title: view.title, view })),
  );
  const stored = files
    .filter(isBrowsable)
    .map((file) => ({ tab: TAB_NAMES.table, title: `${basename(file.path)}: ${file.about}`, file }));
  const listing = files.length > 0 ? [{ tab: FILES, title: FILES }] : [];
  const worded = methods.length > 0 ? [{ tab: METHODS, title: METHODS }] : [];
  return [{ tab: SUMMARY, title: SUMMARY }, ...drawn, ...stored, ...listing, ...worded];
}

/** Enter visits the main views, and then each tab that has none. */
export function nextOnTour(sheets: Sheet[], place: number): number | undefined {
  const main = sheets.flatMap(({ view }, at) => (view && !view.secondary ? [at] : []));
  const firsts = [...sheets.keys()].filter((at) => at > 0 && sheets[at].tab !== sheets[at - 1].tab);
  const tour = [0, ...main, ...firsts.filter((at) => !main.includes(at))];
  return tour.includes(place) ? tour[tour.indexOf(place) + 1] : firsts.find((at) => at > place);
}

/** The open tab is in brackets, for terminals without colour. Where room is lacking, the others are shortened or scroll. */
export function tabBar(tabs: string[], open: string, width: number): Line {
  const bar = (letters: number, shown = tabs): Line =>
    shown.map((tab) =>
      tab === open ? { text: `[${tab}]`, bold: true, inverse: true } : { text: ` ${tab.slice(0, letters).trim()} ` },
    );
  const here = tabs.indexOf(open);
  const around = (reach: number): Line => {
    const from = Math.max(0, Math.min(here - (reach >> 1), tabs.length - reach));
    const shown = bar(20, tabs.slice(from, from + reach));
    return [{ text: from > 0 ? '‹' : '' }, ...shown, { text: from + reach < tabs.length ? '›' : '' }];
  };
  const choices = [bar(20), bar(7), ...tabs.map((_, hidden) => around(tabs.length - hidden))];
  return clipLine(choices.find((line) => lineWidth(line) <= width) ?? bar(20, [open]), width);
}
