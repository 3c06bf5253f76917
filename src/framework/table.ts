/** A table is defined once. That yields its file, its JSON, its view and its line of the help. */
import { type Cell, tableBytes } from '../core/text/table.ts';
import type { Heading, TableView } from '../figures/model.ts';
import type { OutputFile, Outputs } from '../jobs/outputs.ts';
import type { Output } from './tool-outputs.ts';

/** By the name that files and JSON give each, in their order. A title alone stands for its heading. */
export type Columns = Record<string, string | Heading>;

/** By name, in which case other fields are passed over; or in the order of the columns. */
export type Row<C extends Columns> = { readonly [Name in keyof C]: Cell } | readonly Cell[];

/** Columns that many tables have. */
export const COLUMN = {
  sample: 'Sample',
  sample1: 'First sample',
  sample2: 'Second sample',
  pop: 'Population',
  pop1: 'First population',
  pop2: 'Second population',
  snp: 'SNP',
  snps: 'SNPs',
  chrom: 'Chromosome',
  pos: { title: 'Position', unit: 'bp' },
  low: 'Lower limit',
  high: 'Upper limit',
  p: { title: 'p-value', decimals: 3 },
} as const satisfies Columns;

export interface Table<C extends Columns = Columns> {
  names: string[];
  headings: Heading[];
  /** With columns that the data decides, such as one for each axis. Its rows are then arrays. */
  plus(more: readonly (readonly [name: string, heading: string | Heading])[]): Table;
  /** The first line of a file whose rows are written elsewhere. */
  header(): Uint8Array;
  /** Rows without that line. */
  body(rows: readonly Row<C>[]): Uint8Array;
  bytes(rows: readonly Row<C>[]): Uint8Array;
  json(rows: readonly Row<C>[]): Record<string, Cell>[];
  view(about: Omit<TableView, 'kind' | 'columns' | 'headings' | 'rows'>, rows: readonly Row<C>[]): TableView;
}

function tableOf(columns: readonly (readonly [string, string | Heading])[]): Table {
  const names = columns.map(([name]) => name);
  const headings = columns.map(([, title]) => (typeof title === 'string' ? { title } : title));
  const cells = (row: Row<Columns>): Cell[] =>
    Array.isArray(row) ? row : names.map((name) => (row as Record<string, Cell>)[name]);
  // JSON and views have no NaN.
  const plain = (row: Row<Columns>): Cell[] => cells(row).map((cell) => (Number.isNaN(cell) ? null : cell));
  return {
    names,
    headings,
    plus: (more) => tableOf([...columns, ...more]),
    header: () => tableBytes([names]),
    body: (rows) => tableBytes(rows.map(cells)),
    bytes: (rows) => tableBytes([names, ...rows.map(cells)]),
    json: (rows) => rows.map((row) => Object.fromEntries(plain(row).map((cell, at) => [names[at], cell]))),
    view: (about, rows) => ({ kind: 'table', ...about, columns: names, headings, rows: rows.map(plain) }),
  };
}

/** A table that is shown, and is no file. */
export function defineTable<C extends Columns>(columns: C): Table<C> {
  return tableOf(Object.entries(columns));
}

export interface TableFile<C extends Columns = Columns, V = unknown> extends Table<C>, Output<V> {
  /** Writes the whole file, and returns its path. */
  write(outputs: Outputs, rows: readonly Row<C>[]): string;
  /** Starts the file with its header, for rows that come bit by bit. */
  create(outputs: Outputs): OutputFile;
}

/** A table that is an output too. Its help lists its columns, and `help` may put words around them. */
export function defineTableFile<C extends Columns, V = unknown>(
  { help = (names) => names, ...file }: Omit<Output<V>, 'kind' | 'help'> & { help?(names: string): string | false },
  columns: C,
): TableFile<C, V> {
  const table = defineTable(columns);
  const output: Output<V> = { ...file, kind: 'table', help: help(table.names.join(' ')) };
  const create = (outputs: Outputs): OutputFile => {
    const opened = outputs.create(output);
    opened.write(table.header());
    return opened;
  };
  return { ...table, ...output, create, write: (outputs, rows) => outputs.write(output, table.bytes(rows)) };
}
