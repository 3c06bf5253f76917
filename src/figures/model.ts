/**
 * What a tool's result can show. The command line, the workbench, the SVG files and the report each draw these.
 * They are stored as JSON with a job: plain values only, null for undefined, and small enough to hold.
 */
import type { OwnShapes, Position } from '../core/geography/plane.ts';
import type { Cell } from '../core/text/table.ts';
import type { Tree } from '../core/trees/tree.ts';

/** How a population is drawn. */
export interface Swatch {
  name: string;
  /** As #rrggbb. */
  colour: string;
  /** Numbers the symbols, from 0. */
  shape: number;
  /** The name to print, where a project gives one. In it, *…* is italic. */
  label?: string;
}

interface Titled {
  /** Unique within a result and fit for a file name, such as `fst.tree`. */
  id: string;
  title: string;
  /** A sentence on how to read it. */
  caption?: string;
  /** Left out of the printed summary, which shows only the main views. */
  secondary?: boolean;
  /** The run's populations in the order of the legend. The run fills it in, so that all its figures agree. */
  palette?: Swatch[];
}

/** How a column is shown to a reader. */
export interface Heading {
  /** In the field's words, such as "Observed heterozygosity". */
  title: string;
  unit?: string;
  /** For print. Files and JSON keep every digit. */
  decimals?: number;
}

/** A table small enough to keep whole. Large ones are files, which the workbench reads by pages. */
export interface TableView extends Titled {
  kind: 'table';
  columns: string[];
  /** One for each column. Results that 0.2.0 stored have none. */
  headings?: Heading[];
  rows: Cell[][];
}

export interface HistogramView extends Titled {
  kind: 'histogram';
  xLabel: string;
  /** What is counted, such as "SNPs". */
  yLabel: string;
  /** One more than there are bins; bins may differ in width. */
  edges: number[];
  counts: number[];
  /** The part of each count that a filter keeps. */
  kept?: number[];
  threshold?: number;
}

export interface Series {
  name: string;
  points: [x: number, y: number][];
}

export interface CurvesView extends Titled {
  kind: 'curves';
  xLabel: string;
  yLabel: string;
  logX?: boolean;
  /** Only the differences matter, so the axis of values need not reach 0. */
  closeUp?: boolean;
  /** A place that was chosen, such as the K of the lowest error. */
  marked?: { x: number; label: string };
  series: Series[];
}

export interface HeatMapView extends Titled {
  kind: 'heat-map';
  valueLabel: string;
  /** Of the rows and, in the same order, the columns. At most a few hundred. */
  names: string[];
  values: (number | null)[][];
  /** The population of each name, where the names are samples. */
  groups?: (string | null)[];
}

export interface TreeView extends Titled {
  kind: 'tree';
  tree: Tree;
  /** What a branch length measures. */
  lengthLabel: string;
  /** The population of each tip, where the tips are samples. */
  groups?: (string | null)[];
}

export interface ScatterView extends Titled {
  kind: 'scatter';
  /** Two or more; the first two are drawn unless the reader picks others. */
  axisLabels: string[];
  points: { name: string; group: string | null; coordinates: number[] }[];
  /** Each point is a pair, so its name is no sample's and its group no population. */
  ofPairs?: boolean;
  /** Levels marked across the plot, such as the limits between degrees of kinship. */
  guides?: { y: number; label: string }[];
  /** A straight line fitted to the first two coordinates. */
  fit?: { slope: number; intercept: number };
  /** From the origin, as for the variables of a biplot. */
  arrows?: { name: string; coordinates: number[] }[];
  /** Written above the points, such as a correlation and its p-value. */
  note?: string;
}

/** Values along the genome, chromosome after chromosome. */
export interface GenomeView extends Titled {
  kind: 'genome';
  yLabel: string;
  chromosomes: Series[];
  /** What the places count, where they are no base pairs. */
  xLabel?: string;
  /** The level from which a value is significant, and the points that stand out. */
  threshold?: number;
  marked?: [chromosome: string, x: number, y: number][];
}

/** The population whose colour an ancestry cluster takes. Tints, from 1, tell further clusters of it apart. */
export interface ClusterOwner {
  population: string;
  tint: number;
}

/** Bars side by side, in the order given. Neighbours of one group are labelled together. */
export interface BarsView extends Titled {
  kind: 'bars';
  xLabel: string;
  yLabel: string;
  /** What is stacked in each bar, from the bottom. */
  parts?: string[];
  /** One for each part. Without them a part's colour follows from its place. */
  owners?: (ClusterOwner | null)[];
  /** Without `parts` a bar has one value, and the colour of its group. Only such a value may be negative. */
  bars: { name: string; group?: string | null; values: number[] }[];
}

/** Estimates, one under the other, each with its interval. At most about 60. */
export interface IntervalsView extends Titled {
  kind: 'intervals';
  xLabel: string;
  rows: { name: string; value: number; low: number | null; high: number | null; significant?: boolean }[];
  /** The value that means no effect. */
  reference?: number;
  /** Shaded, and always on the axis. */
  band?: [low: number, high: number];
}

/** Regions along the chromosomes, a row for each sample. */
export interface RunsView extends Titled {
  kind: 'runs';
  chromosomes: { name: string; from: number; to: number }[];
  /** A run's chromosome is an index into `chromosomes`. */
  rows: { name: string; group: string | null; runs: [chromosome: number, from: number, to: number][] }[];
}

/** Amounts over two whole numbers that start at 0, such as a joint spectrum. The colours are on a log scale. */
export interface GridView extends Titled {
  kind: 'grid';
  xLabel: string;
  yLabel: string;
  valueLabel: string;
  /** As `values[y][x]`. Null and 0 are left blank. */
  values: (number | null)[][];
}

/** Places on the globe. Coasts come from the atlas when it is drawn, and are not stored. */
export interface MapView extends Titled, Pick<BarsView, 'parts' | 'owners'> {
  kind: 'map';
  /** Each is a pie where there are `parts`, a shade where there is a `valueLabel`, and else its group's symbol. */
  places: {
    name: string;
    latitude: number;
    longitude: number;
    samples: number;
    /** Its name is a population's, and is printed where there is room. */
    isNamed?: boolean;
    group?: string | null;
    shares?: number[];
    value?: number | null;
  }[];
  valueLabel?: string;
  /** Along which distances were measured. */
  paths?: Position[][];
  borders?: boolean;
  own?: OwnShapes;
}

export type Figure =
  | MapView
  | HistogramView
  | CurvesView
  | HeatMapView
  | TreeView
  | ScatterView
  | GenomeView
  | BarsView
  | IntervalsView
  | RunsView
  | GridView;
export type View = TableView | Figure;
