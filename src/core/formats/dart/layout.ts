/** Finds the header of a DArT report, and which of its columns are DArT's own. */
import { min } from 'd3-array';
import { CellCursor, type Separator } from '../../text/cells.ts';
import { isMissingWord } from '../calls/codings.ts';
import { DART_ID } from '../calls/heterozygote.ts';
import { headCells, separatorOf, wholeLines } from '../first-lines.ts';
import type { Head } from '../reader.ts';

export const MOST_METRICS = 200;
const IN_LINE =
  /(?<=^|[\s,;"])(AlleleID|CloneID|AlleleSequence\w*|TrimmedSequence\w*|SnpPosition|OneRatio\w*)(?=[\s,;"])/gi;
/** Titles that no other program uses. */
const OWN =
  /^(AlleleID|RepAvg|AvgPIC|PIC(Ref|Snp)|(Ratio)?AvgCount\w+|OneRatio\w*|Freq(Hom(Ref|Snp)|Hets)|SnpPosition|(Allele|Trimmed)Sequence\w*)$/i;
const OTHER = /^(CloneID|MarkerName|Reproducibility|CallRate|rdepth|SNP|(Chrom(Pos(Snp|Tag)?)?|Aln(Cnt|Evalue))_.+)$/i;

export interface Header {
  line: number;
  separator: Separator;
  /** How many columns stand before the samples. */
  metricCount: number;
  /** So few of DArT's columns are left that someone may have changed its coding too. */
  isTrimmed: boolean;
}

const isMetric = (title: string): boolean => OWN.test(title) || OTHER.test(title);

/** The rows above the header have a star over each of DArT's columns. Without them, the titles must tell. */
function headerAt({ lines }: Head, index: number, isTrimmed: boolean): Header {
  const separator = separatorOf({ lines: [lines[index]] });
  const titles = headCells(lines[index], separator, MOST_METRICS);
  const above = lines.slice(0, index).map((line) => headCells(line, separator, MOST_METRICS));
  const stars = min(above, (cells) => (cells[0] === '*' ? cells.lastIndexOf('*') + 1 : undefined));
  let metricCount = stars ?? Math.max(1, titles.findLastIndex(isMetric) + 1);
  while (isMetric(titles[metricCount] ?? '')) metricCount++;
  return { line: lines[index].number, separator, metricCount, isTrimmed };
}

/** One title or the names of the alleles give a trimmed report away, if nothing but scores follows DArT's columns. */
async function trimmedHeader(head: Head, index: number): Promise<Header | undefined> {
  const header = headerAt(head, index, true);
  const { separator, metricCount } = header;
  const [titles, ...rows] = head.lines.slice(index, index + 6).map((line) => headCells(line, separator, MOST_METRICS));
  const isNumbered = /^CloneID$/i.test(titles[0]) && rows.every(([id]) => /^\d{6,}$/.test(id));
  const isNamed = rows.every(([id]) => DART_ID.test(id)) && !DART_ID.test(titles[0]);
  const areScores = (cells: string[]): boolean =>
    cells.length > metricCount && cells.slice(metricCount).every((cell) => /^[012]$/.test(cell) || isMissingWord(cell));
  if (!(isNumbered || isNamed || titles.slice(0, metricCount).some((title) => OWN.test(title)))) return undefined;
  if (rows.length === 0 || !rows.every(areScores)) return undefined;
  const [width, below] = (await wholeLines(head.file, 2, header.line)).map(({ bytes }) =>
    new CellCursor(separator).open(bytes).countRest(),
  );
  return below <= width ? header : undefined;
}

export async function findHeader(head: Head): Promise<Header | undefined> {
  const starts = head.lines.slice(0, 25).map(({ text }) => text.slice(0, 1000));
  const whole = starts.findIndex((text) => (text.match(IN_LINE)?.length ?? 0) >= 2);
  if (whole >= 0) return headerAt(head, whole, false);
  if (!/\|F\||AlleleID|CloneID|RepAvg|PIC|AvgCount|OneRatio|FreqH|SnpPosition|Sequence/i.test(starts.join()))
    return undefined;
  for (let index = 0; index < starts.length - 1; index++) {
    const header = await trimmedHeader(head, index);
    if (header) return header;
  }
  return undefined;
}
