import { forTable } from '../text/escape.ts';
import type { NameRules } from '../text/short-names.ts';
import { formatMatrixLines } from './text.kernel.ts';
import { type DistanceMatrix, fillSquareRows, pairCount, type RowRange, rowRanges } from './triangle.ts';

export const MATRIX_FORMATS = ['tsv', 'meg', 'phy'] as const;
export type MatrixFormat = (typeof MATRIX_FORMATS)[number];

export const PHYLIP_NAME_LENGTH = 10;
export const PHYLIP_NAMES: NameRules = { maxLength: PHYLIP_NAME_LENGTH, forbidden: /[():;,[\]'"]/g };
export const MEGA_NAMES: NameRules = {
  maxLength: 40,
  forbidden: /[^\w+.*:()|\\/-]/g,
  badStart: /^[^A-Za-z0-9+.-]/,
  ignoreCase: true,
};

/** A space, a digit, the point and eight decimals. */
export const CELL_BYTES = 11;
const CELLS_AT_ONCE = 1 << 17;

/** `names` must suit the format already. */
export function matrixHeader(format: MatrixFormat, names: readonly string[], title: string): string {
  if (format === 'tsv') return `name\t${names.map(forTable).join('\t')}\n`;
  if (format === 'phy') return `${String(names.length).padStart(5)}\n`;
  const statements = `!Title ${title};\n!Format DataType=Distance DataFormat=LowerLeft NTaxa=${names.length};`;
  return `#mega\n${statements}\n${names.map((name) => `#${name}\n`).join('')}`;
}

export function matrixRows(format: MatrixFormat, { names, distances }: DistanceMatrix, range: RowRange): Uint8Array {
  const { first, end } = range;
  if (format === 'meg') {
    const lines = names.slice(first, end).map((_, index) => ({ label: '', cellCount: first + index }));
    return formatMatrixLines({
      style: 'fixed',
      lines: lines.filter(({ cellCount }) => cellCount > 0),
      fill: (values) => values.set(distances.subarray(pairCount(first), pairCount(end))),
    });
  }
  const labelOf = (name: string): string => (format === 'tsv' ? forTable(name) : name.padEnd(PHYLIP_NAME_LENGTH));
  return formatMatrixLines({
    style: format === 'tsv' ? 'table' : 'fixed',
    lines: names.slice(first, end).map((name) => ({ label: labelOf(name), cellCount: names.length })),
    fill: (values) => fillSquareRows(values, distances, names.length, range),
  });
}

/** Runs of rows whose text is about a megabyte. */
export function textRanges(size: number): RowRange[] {
  return rowRanges(size, Math.max(8, Math.floor(CELLS_AT_ONCE / size)));
}

/** A whole PHYLIP matrix, of which a file of replicates holds one after another. */
export function phylipPieces(matrix: DistanceMatrix): Uint8Array[] {
  const rows = textRanges(matrix.names.length).map((range) => matrixRows('phy', matrix, range));
  return [Buffer.from(matrixHeader('phy', matrix.names, '')), ...rows];
}
