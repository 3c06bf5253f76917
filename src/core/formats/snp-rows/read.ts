import { dataError, type FailureDetails, type PeasError } from '../../errors.ts';
import { BlockBuilder } from '../../genotypes/block.ts';
import { isSnpAllele, type Snp } from '../../genotypes/snp.ts';
import { MAX_LINE_BYTES } from '../../limits.ts';
import { CellCursor, isComment, type Separator } from '../../text/cells.ts';
import { chunkReader, forEachLine, type TextChunk, textChunks } from '../../text/chunks.ts';
import type { TextFile } from '../../text/text-file.ts';
import { withScratch } from '../../wasm/machine.ts';
import { knownAllele, parseAlleles } from '../calls/alleles.ts';
import { type CallFault, describeUnknownCode, packSnpRow, readCalls } from '../calls/call-cells.ts';
import { type Coding, type CodingName, codingNamed } from '../calls/codings.ts';
import { LetterRow } from '../calls/letters.kernel.ts';
import { type Choice, leftOutColumns, RowChooser } from '../choice.ts';
import {
  isPlainId,
  parseChromosome,
  parsePlinkPosition,
  parsePosition,
  parseSnpId,
  parseStrand,
  plainNumber,
  rowLengthError,
} from '../fields.ts';
import { refuseMisreading } from '../misreading.ts';
import type { ChunkReader, Decoded } from '../reader.ts';
import { type CounterName, count, countComment, type Tally } from '../tally.ts';
import { otherRow } from '../totals.ts';

export type Column = 'id' | 'chrom' | 'pos' | 'centimorgans' | 'alleles' | 'allele1' | 'allele2' | 'strand' | 'extra';

/** Any text format that has a SNP in each row: some leading columns, then the calls. */
export interface TableSettings {
  file: TextFile;
  bodyStart: number;
  separator: Separator;
  columns: Column[];
  /** How many columns follow the calls, and are passed. */
  trailing?: number;
  /** The file's columns that stand for `columns` and the calls, where it has them in another order or among others. */
  picked?: { columns: number[]; width: number };
  /** Where no column gives them. */
  chrom?: string;
  alleles?: string[];
  sampleNames: string[];
  /** The file that names the samples, where no header does. */
  namedIn?: string;
  coding: CodingName;
  /** A call's two cells are its two haplotypes. */
  phased?: boolean;
  /** A negative position marks a SNP to leave out. */
  isPlink?: boolean;
}

/** A plain ID stays where it is in the text. */
type LeadingCells = Pick<Snp, 'id' | 'chrom' | 'pos' | 'strand' | 'extra' | 'centimorgans'> & {
  idStart: number;
  idEnd: number;
};

/** Parses a column of few distinct values once for each of them. */
function remembering<T>(
  parse: (text: string, place: FailureDetails) => T,
): (cell: CellCursor, place: FailureDetails) => T {
  const known = new Map<number, T>();
  return (cell, place) => {
    if (cell.end - cell.start > 6) return parse(cell.string(), place);
    let key = 1;
    for (let at = cell.start; at < cell.end; at++) key = key * 256 + cell.text[at];
    let value = known.get(key);
    if (value === undefined) {
      value = parse(cell.string(), place);
      if (known.size < 4096) known.set(key, value);
    }
    return value;
  };
}

/** Returns a function that copies the picked cells of a row into a row of their own. */
function cellPicker({ columns, width }: NonNullable<TableSettings['picked']>): NonNullable<SnpRows['pick']> {
  const [starts, ends, picked] = [new Int32Array(width), new Int32Array(width), new CellCursor('\t')];
  let copy = Buffer.alloc(0);
  return (cursor, place) => {
    const { text } = cursor;
    if (copy.length <= cursor.lineEnd - cursor.rest) copy = Buffer.allocUnsafe(2 * (cursor.lineEnd - cursor.rest + 1));
    let [found, length] = [0, 0];
    for (; found < width && cursor.next(); found++) {
      starts[found] = cursor.start;
      // Axiom has three dashes where it knows nothing.
      const isUnknown = cursor.end - cursor.start === 3 && text[cursor.start] === 45 && text[cursor.end - 1] === 45;
      ends[found] = isUnknown ? cursor.start : cursor.end;
    }
    found += cursor.countRest();
    if (found !== width) throw rowLengthError(found, width, place);
    for (const column of columns) {
      for (let at = starts[column]; at < ends[column]; at++) copy[length++] = text[at] === 9 ? 32 : text[at];
      copy[length++] = 9;
    }
    return picked.open(copy, 0, length - 1);
  };
}

/** Turns the body lines of a table into blocks. */
class SnpRows {
  private readonly settings: TableSettings;
  private readonly keepsExtra: boolean;
  private readonly withDetails: boolean;
  private readonly coding: Coding;
  private readonly builder: BlockBuilder;
  private readonly cursor: CellCursor;
  private readonly chooser: RowChooser;
  private readonly leftOut: number[];
  /** For a row with spaces in a file with tabs. */
  private readonly looseCursor = new CellCursor(' ');
  private readonly chromosomeIn = remembering(parseChromosome);
  private readonly allelesIn = remembering(parseAlleles);
  private readonly alleleIn = remembering(knownAllele);
  private readonly strandIn = remembering(parseStrand);
  private readonly pick?: (cursor: CellCursor, place: FailureDetails) => CellCursor;
  private listed: readonly string[] = [];
  private tally: Tally = {};

  constructor(settings: TableSettings, withDetails: boolean, choice: Choice) {
    this.chooser = new RowChooser(choice);
    this.leftOut = leftOutColumns(choice, settings.sampleNames.length);
    this.settings = settings;
    this.pick = settings.picked && cellPicker(settings.picked);
    this.keepsExtra = withDetails && settings.columns.includes('extra');
    this.withDetails = withDetails;
    this.coding = codingNamed(settings.coding);
    this.builder = new BlockBuilder(settings.sampleNames.length);
    this.cursor = new CellCursor(settings.separator);
  }

  decode(text: Buffer): Decoded {
    this.tally = {};
    const lines = withScratch((scratch) => {
      const row = new LetterRow(scratch, this.settings.sampleNames.length, this.coding, this.settings.phased === true);
      return forEachLine(text, (start, end, line) => {
        if (isComment(text, start)) countComment(this.tally, { file: this.settings.file.path, line });
        else {
          const skipped = this.readRow(row, text, start, end, line);
          if (skipped) count(this.tally, skipped);
        }
      });
    });
    const block = this.builder.finish();
    // The few rows at the end of a file prove nothing.
    if (block.snps.length >= 10)
      refuseMisreading(this.tally, block.snps.length * block.sampleCount, this.settings.file.path);
    return { block, tally: this.tally, lines };
  }

  /** Returns why a row was skipped, unless that has been counted. */
  private readRow(row: LetterRow, whole: Buffer, start: number, end: number, line: number): CounterName | undefined {
    const place = { file: this.settings.file.path, line };
    let cursor = this.cursor.open(whole, start, end);
    const other = otherRow(cursor);
    if (other) return other;
    if (this.settings.separator === '\t' && cursor.rest > end) cursor = this.looseCursor;
    cursor.open(whole, start, end);
    if (this.pick) cursor = this.pick(cursor, place);
    const { text } = cursor;
    const snp = this.readLeadingCells(cursor, place);
    if (snp.pos < 0) return 'negativePosition';
    const { trailing } = this.settings;
    if (trailing) cursor.cutAfter(this.columnCount() - this.settings.columns.length, trailing);
    const fault = readCalls(cursor, row, this.coding);
    const isLeftOut = this.isLeftOut(snp, text);
    // Programs spell the calls of an indel in many ways.
    if (fault && 'call' in fault && this.listed.length === 2 && !this.listed.every(isSnpAllele))
      return isLeftOut ? undefined : 'notSnp';
    const result =
      fault ?? packSnpRow(row.without(this.leftOut), this.listed, this.coding, isLeftOut ? {} : this.tally);
    if (result === undefined) return undefined;
    if (!('packed' in result)) throw this.callError(result, place);
    const { snps } = this.builder;
    snps.addRow(snp.chrom, snp.pos, result.allele1, result.allele2, snp.strand, snp.extra);
    if (snp.idEnd > 0) snps.ids.addBytes(text, snp.idStart, snp.idEnd);
    else snps.ids.add(snp.id);
    if (snp.centimorgans !== undefined) snps.centimorgans.add(snp.centimorgans);
    this.builder.addCalls(result.packed.calls, result.packed.phase);
    return undefined;
  }

  private isLeftOut({ id, idStart, idEnd, chrom, pos }: LeadingCells, text: Buffer): boolean {
    const { chooser } = this;
    return chooser.leavesOut(chooser.goesByName && idEnd > 0 ? text.toString('utf8', idStart, idEnd) : id, chrom, pos);
  }

  private readLeadingCells(cursor: CellCursor, place: FailureDetails): LeadingCells {
    const { columns, chrom = '0' } = this.settings;
    const snp: LeadingCells = { id: '', idStart: 0, idEnd: 0, chrom, pos: 0, strand: '' };
    const lineStart = cursor.rest;
    if (this.keepsExtra) snp.extra = [];
    this.listed = this.settings.alleles ?? ['', ''];
    try {
      for (const column of columns) {
        if (!cursor.next()) throw this.lengthError(0, place);
        if (column === 'id' && isPlainId(cursor.text, cursor.start, cursor.end)) {
          snp.idStart = cursor.start;
          snp.idEnd = cursor.end;
        } else if (column === 'id') snp.id = parseSnpId(cursor.string(), place);
        else if (column === 'chrom') snp.chrom = this.chromosomeIn(cursor, place);
        else if (column === 'pos') snp.pos = positionIn(cursor, place, this.settings.isPlink);
        else if (column === 'centimorgans') snp.centimorgans = this.withDetails ? centimorgansIn(cursor) : undefined;
        else if (column === 'alleles') this.listed = this.allelesIn(cursor, place);
        else if (column === 'strand') snp.strand = this.strandIn(cursor, place);
        else if (column === 'extra') snp.extra?.push(cursor.string(MAX_LINE_BYTES));
        else if (column === 'allele1') this.listed = [this.alleleIn(cursor, place), this.listed[1]];
        else if (column === 'allele2') this.listed = [this.listed[0], this.alleleIn(cursor, place)];
      }
    } catch (error) {
      // A lost cell shifts the others, and is the better explanation.
      const found = cursor.open(cursor.text, lineStart, cursor.lineEnd).countRest();
      throw found === this.columnCount() ||
        (found > columns.length && cursor.text[cursor.lineEnd - 1] === cursor.separator)
        ? error
        : this.lengthError(found, place);
    }
    return snp;
  }

  private columnCount(): number {
    return this.settings.columns.length + this.settings.sampleNames.length * (this.coding.split ? 2 : 1);
  }

  private lengthError(found: number, place: FailureDetails): PeasError {
    return rowLengthError(found, this.columnCount(), place, this.settings.namedIn);
  }

  private callError(fault: CallFault, place: FailureDetails): PeasError {
    const { columns, sampleNames } = this.settings;
    if ('cells' in fault) return this.lengthError(columns.length + fault.cells, place);
    const hint =
      fault.call === 0 && columns[3] === 'alleles' ? ' If this column is no sample, give --extra-columns.' : '';
    return dataError(describeUnknownCode(fault.found, this.coding) + hint, {
      ...place,
      sample: sampleNames[fault.call],
    });
  }
}

function positionIn(cell: CellCursor, place: FailureDetails, isPlink = false): number {
  return (
    plainNumber(cell.text, cell.start, cell.end) ?? (isPlink ? parsePlinkPosition : parsePosition)(cell.string(), place)
  );
}

function centimorgansIn(cell: CellCursor): string {
  const text = cell.string().replace(',', '.');
  return /^-?[\d.]+(e[+-]?\d+)?$/i.test(text) ? text : '0';
}

export default {
  chunks: ({ file, bodyStart }) => textChunks(file, bodyStart),
  async decoder(settings, withDetails, choice) {
    const read = await chunkReader(settings.file);
    const rows = new SnpRows(settings, withDetails, choice);
    return (chunk) => rows.decode(read(chunk));
  },
} satisfies ChunkReader<TableSettings, TextChunk>;
