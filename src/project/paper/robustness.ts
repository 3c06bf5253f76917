/** Whether the headline results hold: the same again with one filter changed at a time, and without the flagged samples. */
import { extent, mean, min, sum } from 'd3-array';
import type { Method } from '../../core/references.ts';
import { counted, listed } from '../../core/text/phrases.ts';
import { orNull } from '../../core/text/table.ts';
import type { IntervalsView, TableView } from '../../figures/model.ts';
import { flagOf, formatValue, type Values } from '../../framework/parameters.ts';
import { COLUMN, defineTable } from '../../framework/table.ts';
import type { Json, ToolResult } from '../../framework/tool.ts';
import { rowsIn } from './tables.ts';

/** Filters the data anew and runs these tools on their usual SNPs. A tool that refuses has no result. */
export type Rerun = (
  change: { filters?: Values; leaveOut?: string[] },
  requests: { tool: string; values: Values }[],
) => Promise<{ samples: number; snps: number; results: (ToolResult | undefined)[] }>;

export interface RobustnessRequest {
  /** Those of the main run. */
  filters: Values;
  /** By the key of a filter, the other values to try. */
  settings?: Record<string, NonNullable<Values[string]>[]>;
  flagged: string[];
}

type Measure = 'obs_het' | 'fst' | 'fst_r' | 'pca_r';
/** The main run is the first. */
export type Robustness = ({ setting: string; value: string | null; samples: number; snps: number } & Record<
  Measure,
  number | null
>)[];

const [MAIN, FLAGGED] = ['main', 'without-flagged'];
const REQUESTS = [
  { tool: 'stats', values: {} },
  { tool: 'pop-dist', values: { measure: ['fst-wc'] } },
  { tool: 'pca', values: {} },
];
/** A pattern holds from this correlation up, and an amount within this share of the main run's. */
const [LEAST_CORRELATION, MOST_CHANGE] = [0.95, 0.1];
/** An FST near 0 changes by a large share of itself for no reason. */
const LEAST_FST_CHANGE = 0.005;

type Points = ReadonlyMap<string, number[]>;

/** The points that both have, centred, a column for each axis; and the product of their two lengths. */
function centredPairs(first: Points, second: Points, axes: number): { x: number[][]; y: number[][]; size: number } {
  const names = [...first.keys()].filter((name) => second.has(name));
  const [x, y] = [first, second].map((points) =>
    Array.from({ length: axes }, (_, axis) => {
      const values = names.map((name) => points.get(name)?.[axis] ?? 0);
      const middle = mean(values) ?? 0;
      return values.map((value) => value - middle);
    }),
  );
  const [a, b] = [x, y].map((columns) => sum(columns.flat(), (value) => value ** 2));
  // Two points always agree.
  return { x, y, size: names.length > 2 ? Math.sqrt(a * b) : Number.NaN };
}

const dot = (a: number[], b: number[]): number => sum(a, (value, at) => value * b[at]);

function correlation(first: Points, second: Points): number {
  const { x, y, size } = centredPairs(first, second, 1);
  return dot(x[0], y[0]) / size;
}

/**
 * Of two plots after the best shift, scaling, turn and mirroring (Gower 1971; Peres-Neto & Jackson 2001): the sum of
 * the singular values of X′Y, which for two axes is √(‖X′Y‖² + 2|det X′Y|).
 */
export function procrustesCorrelation(first: Points, second: Points): number {
  const { x, y, size } = centredPairs(first, second, 2);
  const [a, b, c, d] = x.flatMap((column) => y.map((other) => dot(column, other)));
  return Math.sqrt(a * a + b * b + c * c + d * d + 2 * Math.abs(a * d - b * c)) / size;
}

function outcomeOf({ samples, snps, results: [stats, distances, pca] }: Awaited<ReturnType<Rerun>>): {
  amounts: Pick<Robustness[number], 'samples' | 'snps' | 'obs_het' | 'fst'>;
  pairs: Points;
  plot: Points;
} {
  const number = (value: unknown): number | null => (typeof value === 'number' ? value : null);
  const pairs = rowsIn(distances?.facts.distances).filter((row) => row['fst-wc'] !== null);
  const points = pca?.views.find((view) => view.kind === 'scatter')?.points ?? [];
  return {
    amounts: {
      samples,
      snps,
      obs_het: number((stats?.facts.overall as { obs_het?: Json } | undefined)?.obs_het),
      fst: number(distances?.facts.overall_fst),
    },
    pairs: new Map(pairs.map((row) => [[row.pop1, row.pop2].sort().join('\t'), [row['fst-wc'] as number]])),
    plot: new Map(points.map(({ name, coordinates }) => [name, coordinates])),
  };
}

export async function analyseRobustness(
  { filters, settings = {}, flagged }: RobustnessRequest,
  rerun: Rerun,
): Promise<Robustness> {
  const changes = Object.entries(settings).flatMap(([key, values]) =>
    values.map((value) => ({
      setting: flagOf(key).slice(2),
      value: formatValue(value),
      change: { filters: { ...filters, [key]: value } },
    })),
  );
  const without = { setting: FLAGGED, value: String(flagged.length), change: { leaveOut: flagged } };
  const rows: Robustness = [];
  let main: ReturnType<typeof outcomeOf> | undefined;
  for (const { change, ...named } of [
    { setting: MAIN, value: null, change: {} },
    ...changes,
    ...(flagged.length > 0 ? [without] : []),
  ]) {
    const outcome = outcomeOf(await rerun(change, REQUESTS));
    main ??= outcome;
    const [fst_r, pca_r] = [correlation(main.pairs, outcome.pairs), procrustesCorrelation(main.plot, outcome.plot)].map(
      orNull,
    );
    rows.push({ ...named, ...outcome.amounts, fst_r, pca_r });
  }
  return rows;
}

const MEASURES: Record<Measure, { title: string; inWords: string }> = {
  obs_het: { title: 'Mean observed heterozygosity', inWords: 'mean Ho' },
  fst: { title: 'Overall FST', inWords: 'overall FST' },
  fst_r: { title: 'Correlation of pairwise FST', inWords: 'the pattern of pairwise FST' },
  pca_r: { title: 'Procrustes correlation of PC1 and PC2', inWords: 'the first two principal components' },
};
const NAMES = Object.keys(MEASURES) as Measure[];
const NUMBERS = {
  samples: 'Samples',
  snps: COLUMN.snps,
  ...Object.fromEntries(NAMES.map((name) => [name, { title: MEASURES[name].title, decimals: 3 }])),
};
export const ROBUSTNESS_FILE = defineTable({ setting: 'Setting', value: 'Value', ...NUMBERS });

const share = (value: string): string =>
  Number.isNaN(Number(value)) ? value : `${Number((Number(value) * 100).toPrecision(12))}%`;
const SETTINGS: Record<string, (value: string) => string> = {
  [MAIN]: () => 'main run',
  [FLAGGED]: (count) => `${counted(Number(count), 'flagged sample')} left out`,
  geno: (value) => `missing calls per SNP ≤ ${share(value)}`,
  mind: (value) => `missing calls per sample ≤ ${share(value)}`,
  maf: (value) => `minor allele frequency ≥ ${value}`,
  mac: (value) => `minor allele count ≥ ${value}`,
  hwe: (value) => `Hardy-Weinberg p-value ≥ ${value}`,
  'max-het': (value) => `heterozygotes per SNP ≤ ${share(value)}`,
  'max-depth': (value) => `mean depth ≤ ${value}`,
  'min-repeat': (value) => `repeatability ≥ ${value}`,
};

function describe({ setting, value }: Robustness[number]): string {
  return SETTINGS[setting]?.(value ?? '') ?? `${setting.replaceAll('-', ' ')}: ${value}`;
}

const capitalised = (text: string): string => text[0].toUpperCase() + text.slice(1);
const isCorrelation = (name: Measure): boolean => name.endsWith('_r');

function holdingRange(name: Measure, main: number): [low: number, high: number] {
  const change = Math.max(MOST_CHANGE * Math.abs(main), name === 'fst' ? LEAST_FST_CHANGE : 0);
  return isCorrelation(name) ? [LEAST_CORRELATION, 1] : [main - change, main + change];
}

function holds(name: Measure, main: Robustness[number], { [name]: value }: Robustness[number]): boolean {
  const [low, high] = holdingRange(name, main[name] as number);
  return value !== null && value >= low && (isCorrelation(name) || value <= high);
}

function verdictOf([main, ...others]: Robustness): string {
  const judged = NAMES.filter((name) => main[name] !== null).map((name) => {
    const own = main[name] as number;
    const failed = others.filter((row) => !holds(name, main, row));
    const values = (failed.length > 0 ? failed : others).flatMap((row) => row[name] ?? []);
    const span = [...new Set(extent(values).map((end) => end?.toFixed(3)))].join(' to ');
    const lowest = failed.length > 0 ? `r = ${span}` : `lowest r = ${min(values)?.toFixed(3)}`;
    const numbers =
      values.length === 0 ? 'no estimate' : isCorrelation(name) ? lowest : `${span}, against ${own.toFixed(3)}`;
    const where = failed.length > 0 ? ` with ${listed(failed.map(describe), 'or')}` : '';
    return { holds: failed.length === 0, text: `${MEASURES[name].inWords}${where} (${numbers})` };
  });
  const [held, moved] = [true, false].map((holds) =>
    judged.filter((each) => each.holds === holds).map(({ text }) => text),
  );
  const parts = [
    held.length > 0 && `the results held for ${listed(held)}`,
    moved.length > 0 && `${held.length > 0 ? 'they' : 'the results'} changed for ${moved.join('; and for ')}`,
  ];
  return `In ${counted(others.length, 'rerun')}, ${parts.filter(Boolean).join(', but ') || 'nothing could be compared'}.`;
}

const PROCRUSTES: Method = {
  text: 'The first two principal components were compared by their Procrustes correlation, over the samples in both runs.',
  citations: ['peresneto2001'],
};

export interface PresentedRobustness {
  verdict: string;
  methods: Method[];
  table: TableView;
  figures: IntervalsView[];
}

export function presentRobustness(rows: Robustness): PresentedRobustness {
  const names = rows.map((row) => capitalised(describe(row)));
  const measured = NAMES.filter((name) => rows[0][name] !== null);
  const rule = `A result is said to hold where its correlation with the main run is at least ${LEAST_CORRELATION}, or its value is within ${MOST_CHANGE * 100}% of the main run's (or, for FST, within ${LEAST_FST_CHANGE}).`;
  const about = {
    id: 'robustness',
    title: 'The main results under other filters',
    caption: `Correlations are with the main run. ${rule}`,
  };
  return {
    verdict: verdictOf(rows),
    methods: [
      {
        text: `The main results were computed again with one change at a time: ${rows.slice(1).map(describe).join('; ')}.`,
        citations: [],
      },
      ...(measured.includes('pca_r') ? [PROCRUSTES] : []),
      { text: `${rule} ${verdictOf(rows)}`, citations: [] },
    ],
    table: defineTable({ run: 'Run', ...NUMBERS }).view(
      about,
      rows.map((row, at) => ({ ...row, run: names[at] })),
    ),
    figures: measured.map((name) => ({
      kind: 'intervals',
      id: name,
      title: MEASURES[name].title,
      xLabel: MEASURES[name].title,
      band: holdingRange(name, rows[0][name] as number),
      reference: rows[0][name] as number,
      rows: rows.flatMap((row, at) =>
        row[name] === null
          ? []
          : { name: names[at], value: row[name], low: null, high: null, significant: !holds(name, rows[0], row) },
      ),
    })),
  };
}
