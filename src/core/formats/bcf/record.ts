/** Finds the parts of one BCF record, and tells a record from other bytes. */
import { MAX_LINE_BYTES } from '../../limits.ts';
import type { BcfSettings } from './open.ts';
import {
  ALLELE_COUNT,
  CHARACTERS,
  CHROM,
  FIELD_COUNT,
  FIXED_BYTES,
  FLOAT,
  INT32,
  LONG_COUNT,
  NO_TYPE,
  POS,
  SAMPLE_COUNT,
  SPAN,
} from './record.layout.as.ts';

/** By type; -1 where there is no such type. */
const WIDTHS = [0, 1, 2, 4, -1, 4, -1, 1, -1, -1, -1, -1, -1, -1, -1, -1];

/** `count` values, of `width` bytes each; in a FORMAT field, that many for each sample. */
export interface Values {
  start: number;
  width: number;
  count: number;
  type: number;
}

const noValues = (): Values => ({ start: 0, width: 0, count: 0, type: NO_TYPE });

function wordAt(bytes: Uint8Array, at: number): number {
  return bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
}

function alleleCountAt(bytes: Uint8Array, start: number): number {
  return bytes[start + ALLELE_COUNT] | (bytes[start + ALLELE_COUNT + 1] << 8);
}

export class BcfRecord {
  bytes: Buffer = Buffer.alloc(0);
  readonly id = noValues();
  /** The start and the end of each allele in turn. */
  readonly alleles: number[] = [];
  alleleCount = 0;
  readonly filters = noValues();
  /** Each has a count of 0 where the record lacks it. */
  readonly genotypes = noValues();
  readonly phaseSets = noValues();
  private readonly ofReads = { DP: noValues(), GQ: noValues(), AD: noValues(), RO: noValues(), AO: noValues() };
  private readonly contigs: Map<number, string>;
  private readonly sampleCount: number;
  private readonly fields = new Map<number, Values>();
  private readonly other = noValues();
  private start = 0;
  private at = 0;
  private type = NO_TYPE;

  constructor({ contigs, keys, sampleNames }: BcfSettings) {
    this.contigs = contigs;
    this.sampleCount = sampleNames.length;
    const wanted = new Map(Object.entries({ GT: this.genotypes, PS: this.phaseSets, ...this.ofReads }));
    for (const [number, key] of keys) if (wanted.has(key)) this.fields.set(number, wanted.get(key) as Values);
  }

  get chrom(): string {
    return this.contigs.get(wordAt(this.bytes, this.start + CHROM)) as string;
  }

  get pos(): number {
    return wordAt(this.bytes, this.start + POS) + 1;
  }

  /** The length of REF, or up to END. */
  get span(): number {
    return wordAt(this.bytes, this.start + SPAN);
  }

  /** The length that a record at `start` states, or 0 if its first FIXED_BYTES show that there is none. */
  lengthAt(bytes: Buffer, start: number): number {
    // The last of these four bytes is the number of FORMAT fields. A record without any may have no samples.
    const counts = wordAt(bytes, start + SAMPLE_COUNT);
    if ((counts & 0xffffff) !== this.sampleCount && counts !== 0) return 0;
    const [shared, ofSamples] = [wordAt(bytes, start) >>> 0, wordAt(bytes, start + 4) >>> 0];
    const length = 8 + shared + ofSamples;
    if (
      8 + shared <= FIXED_BYTES ||
      length > MAX_LINE_BYTES ||
      (bytes[start + FIELD_COUNT] === 0) !== (ofSamples === 0)
    )
      return 0;
    const isPlaced = wordAt(bytes, start + POS) >= -1 && this.contigs.has(wordAt(bytes, start + CHROM));
    return isPlaced && alleleCountAt(bytes, start) > 0 ? length : 0;
  }

  /** Reads ID, the alleles and FILTER, and returns whether they are sound and end by `end`. */
  openSite(bytes: Buffer, start: number, end: number): boolean {
    const { alleles, other } = this;
    const sharedEnd = Math.min(end, start + 8 + wordAt(bytes, start));
    this.bytes = bytes;
    this.start = start;
    this.at = start + FIXED_BYTES;
    if (!this.read(this.id, 1, sharedEnd) || (this.type !== CHARACTERS && this.type !== NO_TYPE)) return false;
    this.alleleCount = alleleCountAt(bytes, start);
    for (let allele = 0; allele < this.alleleCount; allele++) {
      if (!this.read(other, 1, sharedEnd) || this.type !== CHARACTERS) return false;
      alleles[2 * allele] = other.start;
      alleles[2 * allele + 1] = this.at;
    }
    return this.read(this.filters, 1, sharedEnd) && this.type <= INT32;
  }

  /** After `openSite` failed: whether that was only because what it read goes on beyond `end`. */
  reachesBeyond(end: number): boolean {
    return this.at >= end;
  }

  /** Returns whether the parts fill the record's lengths exactly. All of it must be in `bytes`. */
  open(bytes: Buffer, start: number, length: number): boolean {
    const end = start + length;
    if (!this.openSite(bytes, start, end)) return false;
    this.at = start + 8 + wordAt(bytes, start);
    const { DP, GQ, AD, RO, AO } = this.ofReads;
    this.genotypes.count = this.phaseSets.count = DP.count = GQ.count = AD.count = RO.count = AO.count = 0;
    for (let left = bytes[start + FIELD_COUNT]; left > 0; left--) {
      const key = this.readNumber(end);
      const field = this.fields.get(key) ?? this.other;
      if (key < 0 || !this.read(field, this.sampleCount, end)) return false;
      const isRead = this.type <= INT32 || field === this.phaseSets || (field === GQ && this.type === FLOAT);
      if (this.type === NO_TYPE || !isRead) field.count = 0;
    }
    return this.at === end;
  }

  /** As `placeField` numbers them. */
  readFields(): Values[] {
    const { DP, GQ, AD, RO, AO } = this.ofReads;
    return AD.count > 0 ? [DP, GQ, AD, AD] : [DP, GQ, RO, AO];
  }

  /** The lowest numbers of each width stand for a missing value and for the end of a short vector. */
  numberAt({ start, width }: Values, index: number): number {
    return this.bytes.readIntLE(start + index * width, width);
  }

  /** One integer with its type; -1 if there is none. */
  private readNumber(end: number): number {
    const { bytes, at } = this;
    const width = bytes[at] >> 4 === 1 && (bytes[at] & 15) <= INT32 ? WIDTHS[bytes[at] & 15] : 0;
    this.at += 1 + width;
    if (width === 0 || this.at > end) return -1;
    return width === 1 ? (bytes[at + 1] << 24) >> 24 : bytes.readIntLE(at + 1, width);
  }

  private read(values: Values, vectors: number, end: number): boolean {
    if (this.at >= end) return false;
    const descriptor = this.bytes[this.at++];
    this.type = descriptor & 15;
    values.width = WIDTHS[this.type];
    values.count = descriptor >> 4 === LONG_COUNT ? this.readNumber(end) : descriptor >> 4;
    values.start = this.at;
    values.type = this.type;
    if (values.width < 0 || values.count < 0 || (values.width === 0 && values.count > 0)) return false;
    this.at += values.width * values.count * vectors;
    return this.at <= end;
  }
}
