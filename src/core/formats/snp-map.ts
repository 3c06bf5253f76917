/** Lists of SNPs for the formats whose genotypes come without any: .map, .bim, .info, or ID, chromosome, position. */

import type { Snp } from '../genotypes/snp.ts';
import { commonest, type Row, readRowBatches } from '../text/rows.ts';
import { knownAllele } from './calls/alleles.ts';
import { parseChromosome, parsePlinkPosition, parsePosition, parseSnpId, widthError } from './fields.ts';

/** The column of each field. */
interface Layout {
  width: number;
  /** Any further columns may follow. */
  isOpen?: boolean;
  id: number;
  pos: number;
  chrom?: number;
  centimorgans?: number;
  alleles?: [number, number];
}

function startsWithChromosome(rows: readonly Row[], width: number, file: string): boolean {
  const columns = [0, 1].map((column) => rows.map(({ cells }) => cells[column] ?? ''));
  const [first, second] = columns.map((cells) => cells.every((cell) => /^(chr)?(\d{1,3}|X|Y|XY|MT?|Z|W)$/i.test(cell)));
  if (first !== second) return first;
  if (/\.(map|bim)(\.gz)?$/i.test(file)) return true;
  const [firstValues, secondValues] = columns.map((cells) => new Set(cells).size);
  return firstValues === secondValues ? width === 4 || width === 6 : firstValues < secondValues;
}

function layoutOf(rows: readonly Row[], file: string): Layout {
  const width = commonest(rows.map(({ cells }) => cells.length)).value;
  // Haploview allows a third column of any text.
  if (width <= 2 || /\.info(\.gz)?$/i.test(file)) return { width: 2, isOpen: true, id: 0, pos: 1 };
  if (!startsWithChromosome(rows, width, file)) {
    return { width, id: 0, chrom: 1, pos: 2, alleles: width >= 5 ? [3, 4] : undefined };
  }
  if (width === 3) return { width, chrom: 0, id: 1, pos: 2 };
  if (width === 5 && /\.bim(\.gz)?$/i.test(file)) return { width, chrom: 0, id: 1, pos: 2, alleles: [4, 3] };
  return { width, chrom: 0, id: 1, centimorgans: 2, pos: 3, alleles: width === 6 ? [5, 4] : undefined };
}

function snpOf({ cells, line }: Row, layout: Layout, file: string, impliedChrom: string, isPlink: boolean): Snp {
  const place = { file, line };
  if (layout.isOpen ? cells.length < layout.width : cells.length !== layout.width) {
    throw widthError(cells.length, `the map has ${layout.width}`, place);
  }
  const [allele1, allele2] = layout.alleles?.map((column) => knownAllele(cells[column])) ?? ['', ''];
  const snp: Snp = {
    id: parseSnpId(cells[layout.id], place),
    chrom: layout.chrom === undefined ? impliedChrom : parseChromosome(cells[layout.chrom], place),
    pos: (isPlink ? parsePlinkPosition : parsePosition)(cells[layout.pos], place),
    allele1,
    allele2,
    strand: '',
  };
  if (layout.centimorgans !== undefined) snp.centimorgans = cells[layout.centimorgans].replace(',', '.');
  return snp;
}

/** The SNPs in the file's order, some at a time. `impliedChrom` serves where the map has no such column. With `isPlink`, a negative position becomes -1. */
export async function* readSnpMap(file: string, impliedChrom: string, isPlink = false): AsyncGenerator<Snp[]> {
  let layout: Layout | undefined;
  for await (const batch of readRowBatches(file, { looseUpTo: 4, unlimited: true })) {
    let rows = batch.filter(({ commented }) => !commented);
    if (!layout && rows.length > 0) {
      // Titles and a header have no number where the position would be.
      const first = rows.findIndex(({ cells }) => cells.slice(1, 4).some((cell) => /^-?\d[\d.,e+]*$/i.test(cell)));
      const titles = rows[first - 1]?.cells ?? [];
      rows = rows.slice(Math.max(0, first));
      // GenomeStudio's SNP_Map.txt numbers its rows.
      const isIllumina = /^Index,Name,Chr(omosome)?,Position\b/i.test(titles.join());
      layout = isIllumina ? { width: 4, isOpen: true, id: 1, chrom: 2, pos: 3 } : layoutOf(rows.slice(0, 200), file);
    }
    yield rows.map((row) => snpOf(row, layout as Layout, file, impliedChrom, isPlink));
  }
}
