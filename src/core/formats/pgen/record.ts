/** Decodes the records of a .pgen: the hard calls, the alleles after the first ALT, and phase. Dosages follow those. */
import { ALLELE1_FIRST, ALLELE2_FIRST, CALL_B, CALL_H, rowBytesFor } from '../../genotypes/packing.ts';
import { damagedPgen } from './header.ts';

/** Bits of a record's type. The lowest three say how its calls are stored. */
export const [STORAGE, MANY_ALLELES, PHASE, DOSAGES] = [7, 8, 0x10, 0x60];
const [PLAIN, ONE_BIT, LIKE_BASE, LIKE_INVERTED_BASE, RESERVED] = [0, 1, 2, 3, 5];
/** How the calls with further alleles are named. */
const [BY_BITS, BY_LIST, NO_SAMPLES] = [0, 1, 15];
const LIST_GROUP = 64;
const LOW_BITS = 0x55555555;

/** Such a record holds its differences from the last one that does not. */
export function needsBase(type: number): boolean {
  return (type & STORAGE) === LIKE_BASE || (type & STORAGE) === LIKE_INVERTED_BASE;
}

/** Each of sixteen bits moves to the low bit of a code. */
function spread(bits: number): number {
  let word = (bits | (bits << 8)) & 0x00ff00ff;
  word = (word | (word << 4)) & 0x0f0f0f0f;
  word = (word | (word << 2)) & 0x33333333;
  return (word | (word << 1)) & LOW_BITS;
}

/** The fewest bits, among those that the format uses, that tell so many values apart. */
function bitsFor(values: number): number {
  return [0, 1, 2, 4, 8, 16].find((bits) => values <= 2 ** bits) ?? 24;
}

/** The tracks of a record are read in their order. Its codes are ours: the copies of any ALT, or 3 for missing. */
export class PgenRecord {
  /** Sixteen calls a word. */
  readonly calls: Int32Array;
  private readonly file: string;
  private readonly sampleCount: number;
  private readonly idBytes: number;
  private bytes: Uint8Array = new Uint8Array(0);
  private at = 0;
  private end = 0;

  constructor(file: string, sampleCount: number) {
    this.file = file;
    this.sampleCount = sampleCount;
    this.calls = new Int32Array(rowBytesFor(sampleCount) / 4);
    // The specification gives 256 samples one byte, but plink2 gives them two: the count itself must fit.
    this.idBytes = Math.ceil((32 - Math.clz32(sampleCount)) / 8);
  }

  /** Opens a record and reads its first track into `calls`. `base` is the calls that it may need. */
  readCalls(bytes: Uint8Array, start: number, length: number, type: number, base?: Int32Array): void {
    const { calls, sampleCount } = this;
    const storage = type & STORAGE;
    this.bytes = bytes;
    this.at = start;
    this.end = start + length;
    if (storage === RESERVED || (needsBase(type) && !base)) throw damagedPgen(this.file);
    if (storage === PLAIN) {
      const stored = this.take((sampleCount + 3) >>> 2);
      for (let word = 0, at = stored; at < this.at; word++, at += 4) {
        calls[word] = bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
      }
    } else if (storage === ONE_BIT) this.readTwoCommonest();
    else if (base) calls.set(base);
    else calls.fill((storage & 3) * LOW_BITS);

    if (storage !== PLAIN) this.readList(true);
    const words = (sampleCount + 15) >>> 4;
    if (storage === LIKE_INVERTED_BASE)
      for (let word = 0; word < words; word++) calls[word] ^= (~calls[word] & LOW_BITS) << 1;
    if (sampleCount & 15) calls[words - 1] &= (1 << ((sampleCount & 15) * 2)) - 1;
    for (let word = words; word < calls.length; word++) calls[word] = 0;
  }

  /** Each sample's two alleles, the lower first, with -1 for a missing call. */
  readAlleles(type: number, alleleCount: number, pairs: Int32Array): void {
    for (let sample = 0; sample < this.sampleCount; sample++) {
      const call = this.callOf(sample);
      pairs[2 * sample] = call === 3 ? -1 : call >> 1;
      pairs[2 * sample + 1] = call === 3 ? -1 : Math.min(call, 1);
    }
    if (!(type & MANY_ALLELES)) return;
    if (alleleCount < 3) throw damagedPgen(this.file);
    const forms = this.bytes[this.take(1)];

    const withReference = this.readPatched(forms & 15, CALL_H);
    const width = bitsFor(alleleCount - 2);
    const alleles = this.take(Math.ceil((withReference.length * width) / 8));
    withReference.forEach((sample, index) => {
      pairs[2 * sample + 1] = 2 + this.valueAt(alleles, index, width);
    });

    const without = this.readPatched(forms >> 4, CALL_B);
    // With two ALT alleles, one bit tells 2/2 from 1/2.
    const [pairWidth, perCall] = [bitsFor(alleleCount - 1), alleleCount === 3 ? 1 : 2];
    const both = this.take(Math.ceil((without.length * perCall * pairWidth) / 8));
    without.forEach((sample, index) => {
      pairs[2 * sample] = 1 + this.valueAt(both, index * perCall, pairWidth);
      pairs[2 * sample + 1] = perCall === 1 ? 2 : 1 + this.valueAt(both, index * 2 + 1, pairWidth);
    });
  }

  /**
   * Gives each phased heterozygote its phase code in `phase`: ALLELE1_FIRST where the lower allele comes first.
   * `heterozygotes` has the low bit of a code set for each.
   */
  readPhase(heterozygotes: Int32Array, phase: Int32Array): void {
    const { bytes } = this;
    let count = 0;
    for (let word = 0; word < heterozygotes.length; word++) {
      const pairs = (heterozygotes[word] + (heterozygotes[word] >>> 2)) & 0x33333333;
      count += Math.imul((pairs + (pairs >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
    }
    // The first bit says whether the bits after it are the orders of all, or tell which have one.
    const first = this.take((count + 8) >>> 3);
    const someLackPhase = (bytes[first] & 1) === 1;
    const orders = someLackPhase ? this.at : first;
    let [heterozygote, order] = [0, someLackPhase ? 0 : 1];
    for (let word = 0; word < heterozygotes.length; word++) {
      let codes = 0;
      for (let left = heterozygotes[word]; left !== 0; left &= left - 1) {
        heterozygote++;
        if (someLackPhase && ((bytes[first + (heterozygote >>> 3)] >> (heterozygote & 7)) & 1) === 0) continue;
        const isSwapped = (bytes[orders + (order >>> 3)] >> (order & 7)) & 1;
        codes |= Math.imul(left & -left, ALLELE1_FIRST + isSwapped * (ALLELE2_FIRST - ALLELE1_FIRST));
        order++;
      }
      phase[word] = codes;
    }
    if (someLackPhase) this.take((order + 7) >>> 3);
  }

  /** Checks that nothing is left over, as it is when the .pvar lists other alleles than the record has. */
  close(type: number): void {
    if (!(type & DOSAGES) && this.at !== this.end) throw damagedPgen(this.file);
  }

  private callOf(sample: number): number {
    return (this.calls[sample >>> 4] >>> ((sample & 15) * 2)) & 3;
  }

  /** Passes `length` bytes, and returns where they start. */
  private take(length: number): number {
    this.at += length;
    if (this.at > this.end) throw damagedPgen(this.file);
    return this.at - length;
  }

  private valueAt(start: number, index: number, bits: number): number {
    if (bits < 8) return (this.bytes[start + ((index * bits) >>> 3)] >> ((index * bits) & 7)) & ((1 << bits) - 1);
    let value = 0;
    for (let byte = 0; byte < bits / 8; byte++) value += this.bytes[start + (index * bits) / 8 + byte] << (byte * 8);
    return value;
  }

  /** Seven bits a byte, the lowest first; the top bit says that more follow. */
  private readVarint(): number {
    let value = 0;
    for (let shift = 0; shift < 28; shift += 7) {
      const byte = this.bytes[this.take(1)];
      value |= (byte & 127) << shift;
      if (byte < 128) return value;
    }
    throw damagedPgen(this.file);
  }

  /** A byte that gives the lower code and the step to the higher, then a bit for each sample that has the higher. */
  private readTwoCommonest(): void {
    const { bytes, calls } = this;
    const pair = bytes[this.take(1)];
    const [lower, step] = [pair >> 2, pair & 3];
    if (step === 0 || lower + step > 3) throw damagedPgen(this.file);
    const bits = this.take((this.sampleCount + 7) >>> 3);
    for (let word = 0, at = bits; at < this.at; word++, at += 2) {
      calls[word] = Math.imul(lower, LOW_BITS) + Math.imul(spread(bytes[at] | (bytes[at + 1] << 8)), step);
    }
  }

  /** A "difflist" of rising samples. With codes, it puts them into `calls`; without, it adds the samples to `listed`. */
  private readList(withCodes: boolean, listed?: number[]): void {
    const { calls, idBytes } = this;
    const length = this.readVarint();
    if (length === 0) return;
    const groups = Math.ceil(length / LIST_GROUP);
    const firsts = this.take(groups * idBytes);
    // The sizes of the groups are for skipping them.
    this.take(groups - 1);
    const codes = this.take(withCodes ? (length + 3) >>> 2 : 0);
    for (let index = 0, last = -1; index < length; index++) {
      const sample =
        index % LIST_GROUP === 0 ? this.valueAt(firsts, index / LIST_GROUP, idBytes * 8) : last + this.readVarint();
      if (sample <= last || sample >= this.sampleCount) throw damagedPgen(this.file);
      last = sample;
      const shift = (sample & 15) * 2;
      if (withCodes)
        calls[sample >>> 4] = (calls[sample >>> 4] & ~(3 << shift)) | (this.valueAt(codes, index, 2) << shift);
      else listed?.push(sample);
    }
  }

  /** The samples with this call whose ALT alleles are not all the first. */
  private readPatched(form: number, call: number): number[] {
    const samples: number[] = [];
    if (form === NO_SAMPLES) return samples;
    if (form === BY_LIST) this.readList(false, samples);
    else
      for (let sample = 0; sample < this.sampleCount; sample++) if (this.callOf(sample) === call) samples.push(sample);
    if (form > BY_LIST || samples.some((sample) => this.callOf(sample) !== call)) throw damagedPgen(this.file);
    if (form !== BY_BITS) return samples;
    const bits = this.take((samples.length + 7) >>> 3);
    return samples.filter((_, index) => this.valueAt(bits, index, 1) === 1);
  }
}
