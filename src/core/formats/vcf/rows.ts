import { dataError, PeasError } from '../../errors.ts';
import { BlockBuilder } from '../../genotypes/block.ts';
import { isSnpAllele } from '../../genotypes/snp.ts';
import { CellCursor, isComment } from '../../text/cells.ts';
import { forEachLine } from '../../text/chunks.ts';
import { quoted } from '../../text/phrases.ts';
import { knownAllele, twoMostFrequent } from '../calls/alleles.ts';
import { isMissingWord } from '../calls/codings.ts';
import { FieldReader, isPlainId, plainNumber, rowLengthError } from '../fields.ts';
import type { Decoded } from '../reader.ts';
import { count, countComment, type Tally } from '../tally.ts';
import { FIXED_COLUMNS, type VcfSettings } from './open.ts';
import { type CallRequest, type DecodedCalls, decodeVcfCalls } from './read.kernel.ts';

/** BCF has room for no more either. */
const MOST_ALLELES = 65_535;
const TAB = 9;
const SPACE = 32;
const QUOTE = 34;
const DOT = 46;
const [CHROM, POS, ID, REF, ALT, FILTER, INFO, FORMAT] = [0, 1, 2, 3, 4, 6, 7, 8];

type RowCalls = DecodedCalls & { withoutAlt?: number };

/** Turns the body lines of a VCF into blocks. */
export class VcfRows {
  private readonly settings: VcfSettings;
  private readonly withDetails: boolean;
  private readonly builder: BlockBuilder;
  private readonly fields: FieldReader;
  /** Where each fixed column starts in the current line, and then the first sample's. */
  private readonly starts = new Int32Array(FIXED_COLUMNS + 1);
  private format = { text: '', gtField: -1, dpField: -1 };
  private tally: Tally = {};

  constructor(settings: VcfSettings, withDetails: boolean) {
    this.settings = settings;
    this.withDetails = withDetails;
    this.builder = new BlockBuilder(settings.sampleNames.length);
    this.fields = new FieldReader(settings.file.path);
  }

  decode(text: Buffer): Decoded {
    this.tally = {};
    const lines = forEachLine(text, (start, end, line) => this.readLine(text, start, end, line));
    return { block: this.builder.finish(), tally: this.tally, lines };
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
    const { starts, fields, settings } = this;
    const pos = fields.position(text, starts[POS], starts[POS + 1] - 1, line);
    const { gtField, dpField } = this.readFormat(text);
    if (gtField < 0) {
      count(this.tally, 'noGenotypes');
      return;
    }

    const alleles = this.readAlleles(text);
    const cells = text.subarray(starts[FIXED_COLUMNS], end);
    const request: CallRequest = {
      sampleCount: settings.sampleNames.length,
      alleleCount: alleles.length,
      firstKept: 0,
      secondKept: 1,
      gtField,
      dpField,
      minDepth: settings.minDepth,
      countAlleles: alleles.length > 2,
    };
    let decoded: RowCalls = decodeVcfCalls(cells, request);
    if (decoded.problem === 'unknown-allele' && alleles.length === 1) {
      // The specification's own valid examples call allele 1 in a row without ALT.
      decoded = decodeVcfCalls(cells, { ...request, alleleCount: 2, secondKept: -1, countAlleles: true });
      decoded = { ...decoded, alleleCounts: undefined, withoutAlt: decoded.otherAllele, otherAllele: 0 };
    }
    if (decoded.problem) throw this.callError(decoded, cells, alleles.length, line);
    if (decoded.alleleCounts) {
      [request.firstKept, request.secondKept] = twoMostFrequent(decoded.alleleCounts);
      if (request.secondKept !== 1) decoded = decodeVcfCalls(cells, request);
    }

    const allele1 = alleles[request.firstKept];
    const allele2 = alleles[request.secondKept] ?? '';
    if (!isSnpAllele(allele1) || !isSnpAllele(allele2)) count(this.tally, 'notSnp');
    else if (settings.passOnly && !this.passes(text)) count(this.tally, 'notPassed');
    else {
      const [idStart, idEnd] = [starts[ID], starts[ID + 1] - 1];
      const id = isPlainId(text, idStart, idEnd) ? undefined : fields.id(text, idStart, idEnd, line);
      const chrom = fields.chromosome(text, starts[CHROM], starts[CHROM + 1] - 1, line);
      const { snps } = this.builder;
      snps.addRow(chrom, pos, allele1, allele2);
      if (id === undefined) snps.ids.addBytes(text, idStart, idEnd);
      else snps.ids.add(id);
      if (this.withDetails) snps.records.addBytes(text, start, end);
      this.builder.addCalls(decoded.calls, decoded.phase);
      this.countOddities(decoded, alleles.length);
    }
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
      this.format = { text: format, gtField: keys.indexOf('GT'), dpField: keys.indexOf('DP') };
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

  private passes(text: Buffer): boolean {
    return /^(PASS|\.)$/i.test(text.toString('latin1', this.starts[FILTER], this.starts[FILTER + 1] - 1));
  }

  private countOddities(decoded: RowCalls, alleleCount: number): void {
    if (alleleCount > 2) count(this.tally, 'multiallelic');
    count(this.tally, 'halfCall', decoded.halfCall);
    count(this.tally, 'otherAllele', decoded.otherAllele);
    count(this.tally, 'withoutAlt', decoded.withoutAlt ?? 0);
    count(this.tally, 'zeroDepth', decoded.zeroDepth);
    count(this.tally, 'lowDepth', decoded.lowDepth);
    count(this.tally, 'noDepth', decoded.noDepth);
  }

  private secondHeaderError(line: number): PeasError {
    const problem =
      'a second #CHROM line starts another VCF, whose samples may differ. Give the files one by one instead.';
    return dataError(problem, { file: this.settings.file.path, line });
  }

  /** Only the second try's error is shown, and by then the number of cells is right. */
  private callError({ problem, sample }: DecodedCalls, cells: Buffer, alleleCount: number, line: number): PeasError {
    const cell = new CellCursor('\t').open(cells).take(sample + 1)[sample] ?? '';
    const call = cell.split(':', this.format.gtField + 1)[this.format.gtField] ?? '';
    const place = { file: this.settings.file.path, line, sample: this.settings.sampleNames[sample] };
    if (problem === 'polyploid') {
      const ploidy = call.replace(/^[/|]/, '').split(/[/|]/, 1000).length;
      const advice = 'Only diploid and haploid calls can be read, not polyploids or pools.';
      return dataError(`the call ${quoted(call)} has ploidy ${ploidy}. ${advice}`, place);
    }
    if (problem === 'bad-call') return dataError(`${quoted(call)} is not a genotype such as 0/1, 1|1 or ./.`, place);
    return dataError(`the call ${quoted(call)} names an allele that is not among the row's ${alleleCount}.`, place);
  }
}
