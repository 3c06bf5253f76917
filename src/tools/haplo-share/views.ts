import { PAIRS, PATTERNS } from './outputs.ts';
/** The tables and views of haplo-share. */

import { type Cell, tableBytes } from '../../core/text/table.ts';
import { inTreeOrder } from '../../figures/arrange.ts';
import type { CurvesView, HeatMapView, Series, TableView } from '../../figures/model.ts';
import type { Outputs } from '../../jobs/outputs.ts';
import { PRIVATE } from './groups.ts';
import type { Share, Sharing } from './method.ts';

/** Of one window size. */
export interface SizeSharing {
  kilobases: number;
  windows: number;
  byGroup: Sharing[];
}

/** With more groups, a curve for each ordered pair could not be told from the rest. */
const MOST_GROUPS_FOR_PAIR_CURVES = 4;

export function definedOrNull(value: number): number | null {
  return Number.isNaN(value) ? null : value;
}

export function writeSharingTables(outputs: Outputs, sizes: readonly SizeSharing[], names: readonly string[]): void {
  const pairFile = outputs.create(PAIRS);
  const patternFile = outputs.create(PATTERNS);
  pairFile.write(tableBytes([['window_kb', 'focal', 'other', 'by_type', 'by_copy']]));
  patternFile.write(tableBytes([['window_kb', 'focal', 'also_in', 'by_type', 'by_copy']]));
  for (const { kilobases, byGroup } of sizes) {
    for (const [focal, sharing] of byGroup.entries()) {
      const row = (label: string, { byType, byCopy }: Share): Cell[] => [
        kilobases,
        names[focal],
        label,
        byType,
        byCopy,
      ];
      const pairs = sharing.pairs.map((share, other) => row(names[other], share));
      pairFile.write(tableBytes(pairs.toSpliced(focal, 1)));
      const shared = sharing.patterns
        .filter(({ others }) => others.length > 0)
        .map((pattern) => row(pattern.others.map((other) => names[other]).join('+'), pattern));
      patternFile.write(tableBytes([row(PRIVATE, sharing.private), ...shared]));
    }
  }
}

/** A matrix for each window size, of which the middle one is the main view. */
export function matrixViews(sizes: readonly SizeSharing[], names: string[]): HeatMapView[] {
  return sizes.map(({ kilobases, byGroup }, size) =>
    inTreeOrder({
      kind: 'heat-map',
      id: `sharing-pairs_${kilobases}kb`,
      title: `Haplotype sharing in ${kilobases} kb windows`,
      caption: "The share of the row's distinct haplotypes that the column also has.",
      secondary: size !== Math.floor((sizes.length - 1) / 2),
      valueLabel: "Row's haplotypes in column",
      names,
      values: byGroup.map(({ pairs }, focal) =>
        pairs.map(({ byType }, other) => (other === focal ? null : definedOrNull(byType))),
      ),
    }),
  );
}

function seriesOf(name: string, sizes: readonly SizeSharing[], shareOf: (byGroup: Sharing[]) => number): Series {
  const points = sizes.map(({ kilobases, byGroup }): [number, number] => [kilobases, shareOf(byGroup)]);
  return { name, points: points.filter(([, share]) => !Number.isNaN(share)).sort(([a], [b]) => a - b) };
}

export function sizeViews(sizes: readonly SizeSharing[], names: readonly string[]): CurvesView[] {
  const axes = { kind: 'curves', xLabel: 'Window (kb)', yLabel: 'Share of distinct haplotypes', logX: true } as const;
  const drawn = (series: Series[]): Series[] => series.filter(({ points }) => points.length > 0);
  const withAny: CurvesView = {
    ...axes,
    id: 'sharing',
    title: 'Haplotypes shared with any other group',
    caption: 'The rest are private. Long haplotypes are young, so sharing in long windows shows recent common history.',
    secondary: sizes.length < 2,
    series: drawn(names.map((name, focal) => seriesOf(name, sizes, (byGroup) => 1 - byGroup[focal].private.byType))),
  };
  if (names.length === 2 || names.length > MOST_GROUPS_FOR_PAIR_CURVES) return [withAny];
  const series = names.flatMap((name, focal) =>
    names
      .map((otherName, other) =>
        seriesOf(`${name} in ${otherName}`, sizes, (byGroup) => byGroup[focal].pairs[other].byType),
      )
      .toSpliced(focal, 1),
  );
  const title = 'Haplotypes of one group found in another';
  return [withAny, { ...axes, id: 'sharing-by-pair', title, secondary: true, series: drawn(series) }];
}

export function privateView(sizes: readonly SizeSharing[], names: readonly string[]): TableView {
  return {
    kind: 'table',
    id: 'sharing-private',
    title: 'Private share of distinct haplotypes',
    columns: ['group', ...sizes.map(({ kilobases }) => `${kilobases} kb`)],
    rows: names.map((name, focal) => [
      name,
      ...sizes.map(({ byGroup }) => definedOrNull(byGroup[focal].private.byType)),
    ]),
  };
}
