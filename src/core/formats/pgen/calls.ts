/** Gives the calls of the records of one chunk as a VCF's would be given. */
import { readBytes } from '../../files.ts';
import type { Block } from '../../genotypes/block.ts';
import { ALLELE2_FIRST, codeAt, rowBytesFor } from '../../genotypes/packing.ts';
import { withScratch } from '../../wasm/machine.ts';
import { decodeBcfCalls } from '../bcf/read.kernel.ts';
import type { CallRequest, DecodedCalls } from '../vcf/read.kernel.ts';
import { CALLS_AND_PHASE } from '../vcf/read.layout.as.ts';
import { damagedPgen, type PgenHeader, readRecordList } from './header.ts';
import type { PgenChunk } from './open.ts';
import { DOSAGES, MANY_ALLELES, needsBase, PgenRecord, PHASE } from './record.ts';

const LOW_BITS = 0x55555555;
const bytesOf = (words: Int32Array): Uint8Array => new Uint8Array(words.buffer);

export class PgenCalls {
  private readonly header: PgenHeader;
  private readonly record: PgenRecord;
  private readonly baseRecord: PgenRecord;
  private readonly heterozygotes: Int32Array;
  private readonly phase: Int32Array;
  private readonly pairs: Int32Array;
  private readonly unphased: DecodedCalls;
  private readonly phased: DecodedCalls;
  /** Both bits for each sample whose phase is read. */
  private phaseMask: Int32Array | undefined;
  private chunk: PgenChunk | undefined;
  private bytes: Uint8Array = new Uint8Array(0);
  private types: Uint8Array = new Uint8Array(0);
  private lengths: Uint32Array = new Uint32Array(0);
  /** The current record and the last that needs no base, by number in the chunk and by start. */
  private number = 0;
  private start = 0;
  private base = { number: -1, start: 0, isRead: false };

  constructor(header: PgenHeader) {
    const { pgen, sampleCount } = header;
    this.header = header;
    this.record = new PgenRecord(pgen, sampleCount);
    this.baseRecord = new PgenRecord(pgen, sampleCount);
    this.heterozygotes = new Int32Array(rowBytesFor(sampleCount) / 4);
    this.phase = new Int32Array(this.heterozygotes.length);
    this.pairs = new Int32Array(2 * sampleCount);
    const oddities = {
      halfCall: 0,
      otherAllele: 0,
      zeroDepth: 0,
      lowDepth: 0,
      noDepth: 0,
      lowQuality: 0,
      noQuality: 0,
    };
    this.unphased = { ...oddities, sample: 0, calls: bytesOf(this.record.calls), phase: undefined };
    this.phased = { ...this.unphased, phase: bytesOf(this.phase) };
  }

  private read(start: number, length: number): Uint8Array {
    const bytes = readBytes(this.header.pgen, start, length);
    if (bytes.length < length) throw damagedPgen(this.header.pgen);
    return bytes;
  }

  /** Stands before the chunk's first record. Its bytes are read only once a call is asked for. */
  open(chunk: PgenChunk): void {
    ({ types: this.types, lengths: this.lengths } = readRecordList(this.header, chunk.first, chunk.count));
    this.chunk = chunk;
    this.bytes = new Uint8Array(0);
    [this.number, this.start] = [-1, 0];
    this.base = { number: -1, start: 0, isRead: false };
  }

  next(): void {
    if (this.number >= 0) this.start += this.lengths[this.number];
    if (++this.number >= this.types.length) throw damagedPgen(this.header.pgen);
    if (needsBase(this.types[this.number])) return;
    this.base.number = this.number;
    this.base.start = this.start;
    this.base.isRead = false;
  }

  get hasDosages(): boolean {
    return (this.types[this.number] & DOSAGES) !== 0;
  }

  private baseCalls(): Int32Array | undefined {
    const { base, baseRecord } = this;
    const earlier = this.chunk?.base;
    if (base.isRead) return baseRecord.calls;
    if (base.number >= 0)
      baseRecord.readCalls(this.bytes, base.start, this.lengths[base.number], this.types[base.number]);
    else if (earlier) baseRecord.readCalls(this.read(earlier.start, earlier.length), 0, earlier.length, earlier.type);
    else return undefined;
    base.isRead = true;
    return baseRecord.calls;
  }

  /** Of the current record. Valid until the next call. */
  decode(request: CallRequest): DecodedCalls {
    const { record, heterozygotes, chunk } = this;
    const type = this.types[this.number];
    if (this.bytes.length === 0 && chunk) this.bytes = this.read(chunk.start, chunk.length);
    record.readCalls(
      this.bytes,
      this.start,
      this.lengths[this.number],
      type,
      needsBase(type) ? this.baseCalls() : undefined,
    );
    const { calls } = record;
    const isPlain =
      request.alleleCount === 1 ? !calls.some((word) => (word ^ (word >>> 1)) & LOW_BITS) : !request.countAlleles;
    if (!isPlain || type & MANY_ALLELES) return this.decodeAlleles(type, request);

    if (type & PHASE) {
      for (let word = 0; word < calls.length; word++)
        heterozygotes[word] = calls[word] & ~(calls[word] >>> 1) & LOW_BITS;
      record.readPhase(heterozygotes, this.phase);
    }
    record.close(type);
    return type & PHASE && this.keepsPhase(request.uses) ? this.phased : this.unphased;
  }

  /** Reads the next records, of two alleles each, into rows of a block. Returns how many of them have dosages. */
  fill(block: Block, first: number, end: number, request: CallRequest): number {
    let withDosages = 0;
    for (let row = first; row < end; row++) {
      this.next();
      const { calls, phase } = this.decode(request);
      block.calls.set(calls, row * block.rowBytes);
      if (phase) {
        block.phase ??= new Uint8Array(block.calls.length);
        block.phase.set(phase, row * block.rowBytes);
      }
      if (this.hasDosages) withDosages++;
    }
    return withDosages;
  }

  private keepsPhase(uses: Uint8Array | undefined): boolean {
    if (!uses) return true;
    const { phase } = this;
    if (!this.phaseMask) {
      this.phaseMask = new Int32Array(phase.length);
      for (const [sample, use] of uses.entries())
        if (use === CALLS_AND_PHASE) this.phaseMask[sample >>> 4] |= 3 << ((sample & 15) * 2);
    }
    let any = 0;
    for (let word = 0; word < phase.length; word++) {
      phase[word] &= this.phaseMask[word];
      any |= phase[word];
    }
    return any !== 0;
  }

  /** Writes the calls out as a BCF holds them, whose kernel then counts the alleles and keeps two. */
  private decodeAlleles(type: number, request: CallRequest): DecodedCalls {
    const { record, pairs, heterozygotes, phase } = this;
    const { sampleCount } = this.header;
    record.readAlleles(type, request.alleleCount, pairs);
    phase.fill(0);
    if (type & PHASE) {
      heterozygotes.fill(0);
      for (let sample = 0; sample < sampleCount; sample++) {
        if (pairs[2 * sample] !== pairs[2 * sample + 1]) heterozygotes[sample >>> 4] |= 1 << ((sample & 15) * 2);
      }
      record.readPhase(heterozygotes, phase);
    }
    record.close(type);
    const phaseCodes = bytesOf(phase);
    for (let sample = 0; sample < sampleCount; sample++) {
      const code = codeAt(phaseCodes, 0, sample);
      const swapped = Number(code === ALLELE2_FIRST);
      const [first, second] = [pairs[2 * sample + swapped], pairs[2 * sample + 1 - swapped]];
      pairs[2 * sample] = (first + 1) * 2;
      pairs[2 * sample + 1] = (second + 1) * 2 + Number(code !== 0);
    }
    const genotypes = { start: 0, width: 4, count: 2 };
    return withScratch((scratch) => decodeBcfCalls(scratch.copyIn(pairs), genotypes, [], request));
  }
}
