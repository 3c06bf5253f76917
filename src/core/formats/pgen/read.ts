import { dataError, type PeasError } from '../../errors.ts';
import { readBytes } from '../../files.ts';
import { forEachLine } from '../../text/chunks.ts';
import type { TextsBuilder } from '../../text/texts.ts';
import { knownAllele } from '../calls/alleles.ts';
import type { Choice } from '../choice.ts';
import { FieldReader, isPlainId, rowLengthError } from '../fields.ts';
import type { ChunkReader, Decoded } from '../reader.ts';
import { count } from '../tally.ts';
import type { CallRequest, DecodedCalls } from '../vcf/read.kernel.ts';
import { MOST_ALLELES, SiteReader } from '../vcf/sites.ts';
import { PgenCalls } from './calls.ts';
import type { PgenChunk, PgenSettings } from './open.ts';
import { lastColumnOf, readPlainRows } from './plain-rows.kernel.ts';
import type { Pvar } from './pvar.ts';

const [TAB, SPACE, DOT] = [9, 32, 46];

/** Turns the rows of a .pvar and their records into blocks. */
class PgenSites extends SiteReader {
  private readonly settings: PgenSettings;
  private readonly withDetails: boolean;
  private readonly columns: Pvar['columns'];
  private readonly calls: PgenCalls;
  private readonly fields: FieldReader;
  /** Of the current row's cells, as far as they are needed. */
  private readonly starts: Int32Array;
  private readonly ends: Int32Array;
  private text: Buffer = Buffer.alloc(0);
  private line = 0;

  constructor(settings: PgenSettings, withDetails: boolean, choice: Choice) {
    super(settings, choice);
    const { columns, path } = settings.pvar;
    this.settings = settings;
    this.withDetails = withDetails;
    this.columns = columns;
    this.calls = new PgenCalls(settings.header);
    this.fields = new FieldReader(path);
    const cellCount = lastColumnOf(columns) + 1;
    [this.starts, this.ends] = [new Int32Array(cellCount), new Int32Array(cellCount)];
  }

  decode(chunk: PgenChunk): Decoded {
    const text = readBytes(this.settings.pvar.plain.path, chunk.pvarStart, chunk.pvarEnd - chunk.pvarStart);
    this.calls.open(chunk);
    const options = this.plainOptions;
    const plain = options && readPlainRows(text, options, this.columns, this.withDetails);
    if (!plain) return this.finish(this.readLines(text, 0));
    let filled = 0;
    return this.finishAround(plain, ({ start, end, linesBefore, rowsBefore }) => {
      count(this.tally, 'dosages', this.calls.fill(plain.block, filled, rowsBefore, options));
      filled = rowsBefore;
      this.readLines(text.subarray(start, end), linesBefore);
    });
  }

  private readLines(text: Buffer, linesBefore: number): number {
    this.text = text;
    return forEachLine(text, (start, end, line) => this.readRow(start, end, linesBefore + line));
  }

  private findCells(start: number, end: number): void {
    const { text, starts, ends } = this;
    for (let cell = 0, at = start; cell < starts.length; cell++) {
      while (at < end && (text[at] === TAB || text[at] === SPACE)) at++;
      if (at === end) throw rowLengthError(cell, Math.max(...Object.values(this.columns)) + 1, this.place());
      starts[cell] = at;
      while (at < end && text[at] !== TAB && text[at] !== SPACE) at++;
      ends[cell] = at;
    }
  }

  private readRow(start: number, end: number, line: number): void {
    const { text, starts, ends, fields } = this;
    const { CHROM, POS, REF, ALT } = this.columns;
    this.line = line;
    this.calls.next();
    this.findCells(start, end);
    const chrom = fields.chromosome(text, starts[CHROM], ends[CHROM], line);
    const pos = fields.position(text, starts[POS], ends[POS], line);
    const alleles = [fields.allele(text, starts[REF], ends[REF])];
    const alternative = fields.allele(text, starts[ALT], ends[ALT]);
    if (alternative.length > 1)
      for (const allele of alternative.split(',', MOST_ALLELES)) alleles.push(knownAllele(allele));
    // An unknown allele of data from a .bed is a dot too, and may have calls.
    else if (this.has(ALT) || !this.settings.statesReference) alleles.push(alternative);
    if (!this.addSite(chrom, pos, alleles)) return;
    if (this.calls.hasDosages && !this.isLeftOut(chrom, pos)) count(this.tally, 'dosages');
    if (this.withDetails) this.addDetails();
  }

  private addDetails(): void {
    const { FILTER, CM } = this.columns;
    const { filters, centimorgans } = this.builder.snps;
    if (FILTER >= 0) filters.add(this.has(FILTER) ? this.cell(FILTER) : '');
    if (CM >= 0) centimorgans.add(this.cell(CM));
  }

  /** Whether the column is there, and holds more than a dot. */
  private has(column: number): boolean {
    return column >= 0 && (this.ends[column] - this.starts[column] > 1 || this.text[this.starts[column]] !== DOT);
  }

  private cell(column: number): string {
    return this.text.toString('utf8', this.starts[column], this.ends[column]);
  }

  private place(): { file: string; line: number } {
    return { file: this.settings.pvar.path, line: this.line };
  }

  protected id(): string {
    return this.fields.id(this.text, this.starts[this.columns.ID], this.ends[this.columns.ID], this.line);
  }

  protected addId(ids: TextsBuilder): void {
    const [start, end] = [this.starts[this.columns.ID], this.ends[this.columns.ID]];
    if (isPlainId(this.text, start, end)) ids.addBytes(this.text, start, end);
    else ids.add(this.id());
  }

  protected passes(): boolean {
    return !this.has(this.columns.FILTER) || this.cell(this.columns.FILTER) === 'PASS';
  }

  protected decodeCalls(request: CallRequest): DecodedCalls {
    return this.calls.decode(request);
  }

  protected callError({ sample }: DecodedCalls, alleleCount: number): PeasError {
    const problem = `the .pgen has an allele that is not among the row's ${alleleCount}, so the files do not belong together.`;
    return dataError(problem, { ...this.place(), sample: this.settings.sampleNames[sample] });
  }
}

export default {
  chunks: ({ chunks }) => chunks,
  async decoder(settings, withDetails, choice) {
    const sites = new PgenSites(settings, withDetails, choice);
    return (chunk) => sites.decode(chunk);
  },
} satisfies ChunkReader<PgenSettings, PgenChunk>;
