/** Recognises the header of a table of calls among the first lines of a file. */
import { cellsOf, SEPARATORS, type Separator } from '../../text/cells.ts';
import type { Head } from '../reader.ts';
import type { Column } from './read.ts';

export interface TableHeader {
  format: 'peas' | 'hapmap' | 'phased';
  layout: 'snps' | 'samples';
  /** The header's line, or the first of five where samples are in rows. */
  line: number;
  separator: Separator;
  columns: Column[];
}

const NAMES: Partial<Record<Column, RegExp>> = {
  id: /^/,
  chrom: /^chr(om(osome)?)?(name|id|no)?$/,
  pos: /^((physical|phys|map)?pos(ition)?|bp)(bp|b\d+|build\d+)?$/,
  alleles: /^(snp)?alleles?(states?)?$/,
  strand: /^strand$/,
};

export const PEAS_COLUMNS: Column[] = ['id', 'chrom', 'pos', 'alleles', 'strand'];
const HAPMAP_COLUMNS: Column[] = ['id', 'alleles', 'chrom', 'pos', 'strand'];

function areNamed(cells: readonly (string | undefined)[], columns: readonly Column[]): boolean {
  return columns.every((column, index) =>
    NAMES[column]?.test((cells[index] ?? '').toLowerCase().replace(/[^a-z\d]/g, '')),
  );
}

function headerAt(
  { lines }: Head,
  index: number,
  separator: Separator,
): Omit<TableHeader, 'line' | 'separator'> | undefined {
  const cells = cellsOf(lines[index].bytes, separator, 5);
  if (areNamed(cells, PEAS_COLUMNS)) return { format: 'peas', layout: 'snps', columns: PEAS_COLUMNS };
  if (areNamed(cells, HAPMAP_COLUMNS)) return { format: 'hapmap', layout: 'snps', columns: HAPMAP_COLUMNS };
  if (areNamed(cells, ['id', 'pos']) && /_A$/i.test(cells[2] ?? '') && /_B$/i.test(cells[3] ?? '')) {
    return { format: 'phased', layout: 'snps', columns: ['id', 'pos'] };
  }
  if (cells.length < 2) return undefined;
  const labels = lines.slice(index, index + 5).map(({ bytes }) => cellsOf(bytes, separator, 1)[0]);
  return areNamed(labels, PEAS_COLUMNS) ? { format: 'peas', layout: 'samples', columns: PEAS_COLUMNS } : undefined;
}

/** Whatever stands above the header is a title or a comment. */
export function findTableHeader(head: Head): TableHeader | undefined {
  let commented: TableHeader | undefined;
  for (const [index, { number, text }] of head.lines.entries()) {
    for (const separator of SEPARATORS) {
      const found = headerAt(head, index, separator);
      if (!found) continue;
      // A comment may describe the columns above the real header, or be the header itself.
      if (!text.startsWith('#')) return { ...found, line: number, separator };
      commented = { ...found, line: number, separator };
      break;
    }
    if (commented && !text.startsWith('#')) break;
  }
  return commented;
}

/** For --in-format: the first line that is wide enough is the header, whatever it calls its columns. */
function assumeTableHeader({ lines }: Head, format: 'peas' | 'hapmap'): TableHeader | undefined {
  for (const { bytes, number } of lines) {
    const separator = SEPARATORS.find((each) => cellsOf(bytes, each, 6).length === 6);
    if (separator === undefined) continue;
    const columns = format === 'peas' ? PEAS_COLUMNS : HAPMAP_COLUMNS;
    const isData = /^\d/.test(cellsOf(bytes, separator, 5)[columns.indexOf('pos')] ?? '');
    return isData ? undefined : { format, layout: 'snps', line: number, separator, columns };
  }
  return undefined;
}

/** The header, if it is of this format. A file with none that is known has been named by --in-format. */
export function tableHeaderOf(head: Head, format: string): TableHeader | undefined {
  const found = findTableHeader(head);
  if (found) return found.format === format ? found : undefined;
  return format === 'peas' || format === 'hapmap' ? assumeTableHeader(head, format) : undefined;
}
