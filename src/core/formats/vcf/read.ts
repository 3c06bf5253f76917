import { dataError, PeasError } from '../../errors.ts';
import { CellCursor, isComment } from '../../text/cells.ts';
import { chunkReader, forEachLine, type TextChunk, textChunks } from '../../text/chunks.ts';
import type { TextsBuilder } from '../../text/texts.ts';
import { knownAllele } from '../calls/alleles.ts';
import { isMissingWord } from '../calls/codings.ts';
import type { Choice } from '../choice.ts';
import { FieldReader, isPlainId, plainNumber, rowLengthError } from '../fields.ts';
import { indexedChunks } from '../indexes/chunks.ts';
import type { ChunkReader, Decoded } from '../reader.ts';
import { countComment } from '../tally.ts';
import { FIXED_COLUMNS, type VcfSettings } from './open.ts';
import { readPlainRows } from './plain-rows.kernel.ts';
import { type CallRequest, type DecodedCalls, decodeVcfCalls } from './read.kernel.ts';
import { describeCallProblem, MOST_ALLELES, SiteReader } from './sites.ts';

const TAB = 9;
const SPACE = 32;
const QUOTE = 34;
const DOT = 46;
const [CHROM, POS, ID, REF, ALT, FILTER, INFO, FORMAT] = [0, 1, 2, 3, 4, 6, 7, 8];

/** Turns the body lines of a VCF into blocks. */
export class VcfRows extends SiteReader {
  private readonly settings: VcfSettings;
  private readonly withDetails: boolean;
  private readonly fields: FieldReader;
  /** Where each fixed column starts in the current line, and then the first sample's. */
  private readonly starts = new Int32Array(FIXED_COLUMNS + 1);
  private format = { text: '', gtField: -1, readFields: [-1, -1, -1, -1], psField: -1 };
  private text: Buffer = Buffer.alloc(0);
  private end = 0;
  private line = 0;

  constructor(settings: VcfSettings, withDetails: boolean, choice: Choice) {
    super(settings, choice);
    this.settings = settings;
    this.withDetails = withDetails;
    this.fields = new FieldReader(settings.file.path);
  }

  decode(text: Buffer): Decoded {
    if (!this.plainOptions) return this.finish(this.readLines(text, 0));
    const plain = readPlainRows(text, this.plainOptions, this.withDetails);
    return this.finishAround(plain, ({ start, end, linesBefore }) =>
      this.readLines(text.subarray(start, end), linesBefore),
    );
  }

  private readLines(text: Buffer, linesBefore: number): number {
    return forEachLine(text, (start, end, line) => this.readLine(text, start, end, linesBefore + line));
  }

  /** Clean lines are read in place. Any other gets a second try, with tabs alone between its cells. */
  private readLine(text: Buffer, start: number, end: number, line: number): void {
    if (isComment(text, start)) {
      if (end - start > 6 && /^#CHROM\b/i.test(text.toString('latin1', start, start + 7)))
        throw this.secondHeaderError(line);
      countComment(this.tally, { file: this.settings.file.path, line });
      return;
    }
    try {
      if (this.findColumns(text, start, end) && this.isTidy(text)) {
        this.readRow(text, start, end, line);
        return;
      }
    } catch (error) {
      if (!(error instanceof PeasError)) throw error;
    }
    const tidy = this.tidied(text, start, end, line);
    this.findColumns(tidy, 0, tidy.length);
    if (this.starts[1] === 1) throw dataError('the row has no chromosome.', { file: this.settings.file.path, line });
    this.readRow(tidy, 0, tidy.length, line);
  }

  private tidied(text: Buffer, start: number, end: number, line: number): Buffer {
    const { separator, sampleNames, file } = this.settings;
    const expected = FIXED_COLUMNS + sampleNames.length;
    const hasTab = text.subarray(start, end).includes(TAB);
    const cursor = new CellCursor(separator === '\t' && !hasTab ? ' ' : separator).open(text, start, end);
    const tidy = Buffer.allocUnsafe(end - start + expected);
    let [cells, length] = [0, 0];
    for (; cells < expected && cursor.next(); cells++) {
      if (cells > 0) tidy[length++] = TAB;
      const isShortCall =
        cells >= FIXED_COLUMNS &&
        cursor.end - cursor.start <= 4 &&
        plainNumber(text, cursor.start, cursor.start + 1) === undefined;
      if (isShortCall && isMissingWord(cursor.string())) tidy[length++] = DOT;
      else for (let at = cursor.start; at < cursor.end; at++) tidy[length++] = text[at] === TAB ? SPACE : text[at];
    }
    const found = cells + cursor.countRest();
    if (found !== expected) throw rowLengthError(found, expected, { file: file.path, line });
    return tidy.subarray(0, length);
  }

  private readRow(text: Buffer, start: number, end: number, line: number): void {
    const { starts, fields } = this;
    this.text = text;
    this.end = end;
    this.line = line;
    const pos = fields.position(text, starts[POS], starts[POS + 1] - 1, line);
    const chrom = fields.chromosome(text, starts[CHROM], starts[CHROM + 1] - 1, line);
    if (this.readFormat(text).gtField < 0) this.skip(chrom, pos, 'noGenotypes');
    else if (this.addSite(chrom, pos, this.readAlleles(text)) && this.withDetails) {
      this.builder.snps.records.addBytes(text, start, end);
    }
  }

  private column(column: number): string {
    return this.text.toString('latin1', this.starts[column], this.starts[column + 1] - 1);
  }

  private cells(): Buffer {
    return this.text.subarray(this.starts[FIXED_COLUMNS], this.end);
  }

  protected id(): string {
    return this.fields.id(this.text, this.starts[ID], this.starts[ID + 1] - 1, this.line);
  }

  protected addId(ids: TextsBuilder): void {
    const [start, end] = [this.starts[ID], this.starts[ID + 1] - 1];
    if (isPlainId(this.text, start, end)) ids.addBytes(this.text, start, end);
    else ids.add(this.id());
  }

  protected passes(): boolean {
    return /^(PASS|\.)$/i.test(this.column(FILTER));
  }

  protected decodeCalls(request: CallRequest): DecodedCalls {
    return decodeVcfCalls(this.cells(), request, this.format);
  }

  protected override reachesOn(pos: number): boolean {
    return (
      this.starts[INFO + 1] - this.starts[INFO] > 5 && Number(/(?:^|;)END=(\d+)/.exec(this.column(INFO))?.[1]) > pos
    );
  }

  protected override hasPhaseSets(): boolean {
    return this.format.psField >= 0;
  }

  protected override phaseSets(): (column: number) => string {
    const cells = this.cells().toString('latin1').split('\t');
    return (column) => (cells[column].split(':')[this.format.psField] ?? '').replace(/^\.$/, '');
  }

  private findColumns(text: Buffer, start: number, end: number): boolean {
    const { starts } = this;
    let at = start;
    starts[0] = start;
    for (let column = 0; column < FIXED_COLUMNS; column++) {
      // INFO alone may be long enough to repay a native search.
      if (column === INFO && at + 1 < end && text[at + 1] !== TAB) at = text.indexOf(TAB, at) >>> 0;
      else while (at < end && text[at] !== TAB) at++;
      if (at >= end) return false;
      starts[column + 1] = ++at;
    }
    return true;
  }

  /** No fixed column is empty, padded or quoted. */
  private isTidy(text: Buffer): boolean {
    for (let column = 0; column < FIXED_COLUMNS; column++) {
      if (text[this.starts[column]] <= QUOTE || text[this.starts[column + 1] - 2] <= SPACE) return false;
    }
    return true;
  }

  private readFormat(text: Buffer): typeof this.format {
    const [start, end] = [this.starts[FORMAT], this.starts[FORMAT + 1] - 1];
    const last = this.format.text;
    let same = end - start === last.length;
    for (let index = 0; same && index < last.length; index++) same = text[start + index] === last.charCodeAt(index);
    if (!same) {
      const format = text.toString('latin1', start, end);
      const keys = format.toUpperCase().split(':', 1000);
      this.format = {
        text: format,
        gtField: keys.indexOf('GT'),
        readFields: ['DP', 'GQ', ...(keys.includes('AD') ? ['AD', 'AD'] : ['RO', 'AO'])].map((key) =>
          keys.indexOf(key),
        ),
        psField: keys.indexOf('PS'),
      };
    }
    return this.format;
  }

  private readAlleles(text: Buffer): string[] {
    const reference = this.fields.allele(text, this.starts[REF], this.starts[REF + 1] - 1);
    const alternative = this.fields.allele(text, this.starts[ALT], this.starts[ALT + 1] - 1);
    if (text[this.starts[ALT]] === DOT && alternative === '') return [reference];
    return alternative.length <= 1
      ? [reference, alternative]
      : [reference, ...alternative.split(',', MOST_ALLELES).map(knownAllele)];
  }

  private secondHeaderError(line: number): PeasError {
    const problem =
      'a second #CHROM line starts another VCF, whose samples may differ. Give the files one by one instead.';
    return dataError(problem, { file: this.settings.file.path, line });
  }

  /** Only the second try's error is shown, and by then the number of cells is right. */
  protected callError({ problem, sample }: DecodedCalls, alleleCount: number): PeasError {
    const cell = new CellCursor('\t').open(this.cells()).take(sample + 1)[sample] ?? '';
    const call = cell.split(':', this.format.gtField + 1)[this.format.gtField] ?? '';
    const place = { file: this.settings.file.path, line: this.line, sample: this.settings.sampleNames[sample] };
    return dataError(describeCallProblem(problem, call, alleleCount), place);
  }
}

export default {
  chunks: ({ file, bodyStart }) => textChunks(file, bodyStart),
  locate: indexedChunks,
  async decoder(settings, withDetails, choice) {
    const read = await chunkReader(settings.file);
    const rows = new VcfRows(settings, withDetails, choice);
    return (chunk) => rows.decode(read(chunk));
  },
} satisfies ChunkReader<VcfSettings, TextChunk>;
