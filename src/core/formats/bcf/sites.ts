import { dataError, type PeasError } from '../../errors.ts';
import type { TextsBuilder } from '../../text/texts.ts';
import { type Scratch, withScratch } from '../../wasm/machine.ts';
import type { Choice } from '../choice.ts';
import { FieldReader, isPlainId, parseSnpId } from '../fields.ts';
import type { Decoded } from '../reader.ts';
import type { CallRequest, DecodedCalls } from '../vcf/read.kernel.ts';
import { describeCallProblem, SiteReader } from '../vcf/sites.ts';
import type { BcfSettings } from './open.ts';
import { plainRecordReader } from './plain-records.kernel.ts';
import { decodeBcfCalls } from './read.kernel.ts';
import type { Records } from './read.ts';
import { CHARACTERS } from './record.layout.as.ts';
import { BcfRecord, type Values } from './record.ts';

/** The integer that ends a short vector; the one below it is a missing value. */
const endOfVector = ({ width }: Values): number => 1 - 2 ** (width * 8 - 1);

/** Turns BCF records into blocks. */
export class BcfSites extends SiteReader {
  readonly record: BcfRecord;
  private readonly settings: BcfSettings;
  private readonly withDetails: boolean;
  private readonly fields: FieldReader;
  private readonly readPlain: ReturnType<typeof plainRecordReader>;
  /** The chunk is put into the kernels' memory once, and not row by row. */
  private copy!: { scratch: Scratch; address: number; of?: Buffer };

  constructor(settings: BcfSettings, withDetails: boolean, choice: Choice) {
    super(settings, choice);
    this.record = new BcfRecord(settings);
    this.settings = settings;
    this.withDetails = withDetails;
    this.fields = new FieldReader(settings.path);
    this.readPlain = this.plainOptions && plainRecordReader(settings, this.plainOptions, withDetails);
  }

  decode(records: Records): Decoded {
    const plain = this.readPlain?.(records);
    const decoded = withScratch((scratch) => {
      this.copy = { scratch, address: 0 };
      const visit = (): void => this.readRecord();
      if (plain) return this.finishAround(plain, ({ start, end }) => records.forEach(start, end, visit));
      records.forEach(records.start, records.end, visit);
      return this.finish(0);
    });
    records.close();
    return decoded;
  }

  private readRecord(): void {
    const { record } = this;
    const { chrom, pos, bytes } = record;
    if (record.genotypes.count === 0) {
      this.skip(chrom, pos, 'noGenotypes');
      return;
    }
    const alleles: string[] = [];
    for (let at = 0; at < 2 * record.alleleCount; at += 2) {
      alleles.push(this.fields.allele(bytes, record.alleles[at], record.alleles[at + 1]));
    }
    if (!this.addSite(chrom, pos, alleles) || !this.withDetails) return;
    this.builder.snps.filters.add(this.filterNames().join(';'));
  }

  private filterNames(): string[] {
    const { record, settings } = this;
    const names: string[] = [];
    for (let index = 0; index < record.filters.count; index++) {
      const name = settings.keys.get(record.numberAt(record.filters, index));
      if (name === undefined) throw this.siteError('the record has a filter that the header does not declare.');
      names.push(name);
    }
    return names;
  }

  private siteError(problem: string, sample?: string): PeasError {
    return dataError(`at ${this.record.chrom}:${this.record.pos}, ${problem}`, { file: this.settings.path, sample });
  }

  protected id(): string {
    const { bytes, id } = this.record;
    const text = bytes.toString('utf8', id.start, id.start + Math.min(id.count, 5000)).replace(/\0+$/, '');
    if (/[\0\t\n\r]/.test(text)) throw this.siteError('the ID holds a tab or a line break, so the file is damaged.');
    return parseSnpId(text, { file: this.settings.path });
  }

  protected addId(ids: TextsBuilder): void {
    const { bytes, id } = this.record;
    if (id.count === 0) ids.add('');
    else if (isPlainId(bytes, id.start, id.start + id.count)) ids.addBytes(bytes, id.start, id.start + id.count);
    else ids.add(this.id());
  }

  protected passes(): boolean {
    return this.filterNames().every((name) => name === 'PASS');
  }

  protected decodeCalls(request: CallRequest): DecodedCalls {
    const { bytes } = this.record;
    const { copy } = this;
    if (copy.of !== bytes) [copy.of, copy.address] = [bytes, copy.scratch.copyIn(bytes)];
    return decodeBcfCalls(copy.address, this.record.genotypes, this.record.readFields(), request);
  }

  protected callError({ problem, sample }: DecodedCalls, alleleCount: number): PeasError {
    const { record } = this;
    const { genotypes } = record;
    const alleles: (number | string)[] = [];
    for (let index = 0; index < Math.min(genotypes.count, 1000); index++) {
      const value = record.numberAt(genotypes, sample * genotypes.count + index);
      if (value <= endOfVector(genotypes)) break;
      alleles.push(value >> 1 === 0 ? '.' : (value >> 1) - 1);
    }
    return this.siteError(
      describeCallProblem(problem, alleles.join('/'), alleleCount),
      this.settings.sampleNames[sample],
    );
  }

  protected override reachesOn(): boolean {
    const { span, alleles } = this.record;
    return span > alleles[1] - alleles[0];
  }

  protected override hasPhaseSets(): boolean {
    return this.record.phaseSets.count > 0;
  }

  protected override phaseSets(): (column: number) => string {
    const { record } = this;
    const sets = record.phaseSets;
    // A header may declare PS as a string.
    if (sets.type === CHARACTERS) {
      const start = (column: number): number => sets.start + column * sets.count;
      return (column) => record.bytes.toString('latin1', start(column), start(column + 1)).replace(/^\.?\0*$|\0+$/, '');
    }
    return (column) => {
      const set = record.numberAt(sets, column * sets.count);
      return set > endOfVector(sets) ? String(set) : '';
    };
  }
}
