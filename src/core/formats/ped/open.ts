/** PLINK's text format, which Haploview calls linkage format: six columns for the sample, then two for each SNP. */
import { dataError } from '../../errors.ts';
import { CellCursor, type Separator } from '../../text/cells.ts';
import { counted, grouped } from '../../text/phrases.ts';
import { readLines, type TextFile } from '../../text/text-file.ts';
import { describeUnknownCode, readCalls } from '../calls/call-cells.ts';
import { type Coding, codingNamed } from '../calls/codings.ts';
import { companion, impliedChromosome, prefixOf } from '../companions.ts';
import { looseSeparatorOf } from '../first-lines.ts';
import { noteSexChromosomes, PEDIGREE_COLUMNS, sampleOf, withDistinctNames } from '../plink/pedigree.ts';
import { type Head, type OpenContext, originOf, type ReadOptions, type Source } from '../reader.ts';
import type { ListedSnp, SampleRow } from '../sample-rows/table.ts';
import { openSampleTable } from '../sample-rows/transpose.ts';
import { readSnpMap } from '../snp-map.ts';
import { tabbedPedigree, titleLinesEnd } from './layout.ts';

interface Layout {
  file: TextFile;
  map: string;
  separator: Separator;
  firstLine: number;
}

/** A name may hold spaces where tabs part the columns, and the row then has the right number of cells. */
function openRow(
  bytes: Buffer,
  separator: Separator,
  cellCounts: readonly number[],
): { cursor: CellCursor; leading: string[] } {
  const cursor = new CellCursor(separator);
  const tabbed = tabbedPedigree(bytes, separator);
  if (tabbed && cellCounts.includes(cursor.open(bytes, tabbed.rest).countRest())) {
    return { cursor: cursor.open(bytes, tabbed.rest), leading: tabbed.cells };
  }
  return { cursor, leading: cursor.open(bytes).take(PEDIGREE_COLUMNS) };
}

async function* sampleRows(
  { file, map, separator, firstLine }: Layout,
  coding: Coding,
  snpCount: number,
): AsyncGenerator<SampleRow> {
  for await (const { bytes, number, progress } of readLines(file, { dropsComments: true })) {
    if (number < firstLine) continue;
    const { cursor, leading } = openRow(bytes, separator, [snpCount * (coding.split ? 2 : 1)]);
    const place = { file: file.path, line: number };
    const read: SampleRow['read'] = (row) => {
      const fault = readCalls(cursor, row, coding);
      if (!fault) return;
      const expected = grouped(PEDIGREE_COLUMNS + row.count * (coding.split ? 2 : 1));
      const problem =
        'cells' in fault
          ? `the row has ${counted(leading.length + fault.cells, 'column')}, but the ${counted(row.count, 'SNP')} in ${map} need ${expected}.`
          : `at SNP ${grouped(fault.call + 1)}, ${describeUnknownCode(fault.found, coding)}`;
      throw dataError(problem, { ...place, sample: leading[1] });
    };
    yield { sample: sampleOf([leading[0], leading[1] ?? '', ...leading.slice(2)]), place, progress, read };
  }
}

async function firstCalls(
  { file, separator, firstLine }: Layout,
  snpCount = 0,
): Promise<{ cellCount: number; compound: boolean }> {
  for await (const { bytes, number } of readLines(file, { dropsComments: true })) {
    if (number < firstLine) continue;
    const { cursor } = openRow(bytes, separator, [snpCount, 2 * snpCount]);
    const calls = cursor.take(20);
    return { cellCount: calls.length + cursor.countRest(), compound: calls.every((cell) => /^.[/|]?.$/.test(cell)) };
  }
  return { cellCount: 0, compound: false };
}

/** Digits 1 to 4 are A, C, G and T. A file with only 1 and 2 numbers its alleles instead. */
function digitsAsBases(letters: ReadonlySet<string>): Record<string, string> {
  const areBases = (letters.has('3') || letters.has('4')) && ![...letters].some((letter) => /[5-9]/.test(letter));
  return areBases ? { 1: 'A', 2: 'C', 3: 'G', 4: 'T' } : {};
}

export async function openText(head: Head, options: ReadOptions, context: OpenContext): Promise<Source> {
  const { file } = head;
  const map = companion(prefixOf(file.path), '.map', '.info') ?? companion(file.path, '.map', '.info');
  const chosen = options.map ?? map;
  if (chosen === undefined) {
    const problem = `this looks like a .ped, whose SNPs need ${prefixOf(file.path)}.map or .info. Put one there, or give --map.`;
    throw dataError(problem, { file: file.path, parameter: 'map' });
  }
  const layout = { file, map: chosen, separator: looseSeparatorOf(head), firstLine: titleLinesEnd(head) };
  const chrom = impliedChromosome(file.path, options) ?? '0';
  const { cellCount } = await firstCalls(layout);
  let [snpCount, highest] = [0, 0];
  for await (const snps of readSnpMap(chosen, chrom, true)) {
    snpCount += snps.length;
    for (const snp of snps) highest = Math.max(highest, Number(snp.chrom) || 0);
    if (snpCount <= cellCount + 1_000_000) continue;
    throw dataError(`the map has far more SNPs than the ${counted(cellCount, 'allele')} in a row of ${file.path}.`, {
      file: chosen,
    });
  }
  if (snpCount === 0) throw dataError('the map has no SNPs.', { file: chosen });
  noteSexChromosomes(highest, context);
  const first = await firstCalls(layout, snpCount);
  const coding = codingNamed(first.compound && first.cellCount === snpCount ? 'acgt' : 'alleles');
  async function* snps(): AsyncGenerator<ListedSnp[]> {
    for await (const batch of readSnpMap(layout.map, chrom, true))
      yield batch.map((snp) => ({ snp, listed: ['', ''] }));
  }
  const origin = { ...originOf(file, 'ped'), files: [file.path, chosen], layout: 'samples' as const };
  const table = {
    origin,
    snpCount,
    coding,
    phased: false,
    rows: () => sampleRows(layout, coding, snpCount),
    snps,
    respelling: digitsAsBases,
  };
  return openSampleTable(table, context, withDistinctNames);
}
