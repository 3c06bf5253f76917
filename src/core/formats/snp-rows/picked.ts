/** Reports with a SNP in each row, whose calls stand among scores and annotations and are picked by their titles. */
import { dataError } from '../../errors.ts';
import { checkSampleCount, MAX_SAMPLES } from '../../limits.ts';
import { CellCursor, cellsOf, isComment, type Separator } from '../../text/cells.ts';
import { firstFew } from '../../text/phrases.ts';
import type { Line, TextFile } from '../../text/text-file.ts';
import type { CodingName } from '../calls/codings.ts';
import { separatorOf, wholeLines } from '../first-lines.ts';
import { type Head, type OpenContext, originOf, type Source } from '../reader.ts';
import { otherRow } from '../totals.ts';
import type { Column } from './read.ts';
import { tableSource } from './source.ts';

export interface Report {
  file: TextFile;
  separator: Separator;
  header: Line;
  titles: string[];
  /** The first few. */
  rows: string[][];
}

export interface Picks {
  format: string;
  /** The titles of the columns that describe a SNP. Of each, the first that the report has is read. */
  fields: Partial<Record<Column, RegExp>>;
  samples: { name: string; column: number }[];
  coding: CodingName;
  /** For the summary. */
  codingName: string;
}

/** `title` is found in the header's line. */
export async function readReport({ file, lines }: Head, title: RegExp): Promise<Report | undefined> {
  const found = lines.find(({ text }) => title.test(text));
  if (!found) return undefined;
  const separator = separatorOf({ lines: [found] });
  const [header, ...below] = await wholeLines(file, 50, found.number);
  const cellsIn = ({ bytes }: Line): string[] => cellsOf(bytes, separator, MAX_SAMPLES + 1);
  const titles = cellsIn(header);
  checkSampleCount(titles.length, { file: file.path, line: header.number });
  const rows = below.filter(({ bytes }) => !isComment(bytes) && !otherRow(new CellCursor(separator).open(bytes)));
  return { file, separator, header, titles, rows: rows.map(cellsIn) };
}

export function openPicked({ file, separator, header, titles }: Report, picks: Picks, context: OpenContext): Source {
  const { format, samples, coding } = picks;
  if (samples.length === 0)
    throw dataError('no column of the report holds calls.', { file: file.path, line: header.number });
  const fields = Object.entries(picks.fields)
    .map(([field, title]) => ({ field: field as Column, column: titles.findIndex((each) => title.test(each)) }))
    .filter(({ column }) => column >= 0);
  const columns = [...fields, ...samples].map(({ column }) => column);
  const used = new Set(columns);
  const unused = titles.filter((_, column) => !used.has(column));
  if (unused.length > 0)
    context.say('Note', `Nothing is taken from these columns of ${file.path}: ${firstFew(unused, 6)}.`);
  const settings = {
    file,
    bodyStart: header.end,
    separator,
    columns: fields.map(({ field }) => field),
    picked: { columns, width: titles.length },
    alleles: coding === 'ab' ? ['A', 'B'] : undefined,
    sampleNames: samples.map(({ name }) => name),
    coding,
  };
  return tableSource(settings, { ...originOf(file, format), coding: picks.codingName }, header);
}
