import { dataError, type FailureDetails } from '../../errors.ts';
import type { Snp } from '../../genotypes/snp.ts';
import { checkMemory, checkName, checkSampleCount } from '../../limits.ts';
import { counted } from '../../text/phrases.ts';
import { NO_LETTER } from '../calls/letters.kernel.ts';
import { parseSnpId } from '../fields.ts';
import { checkRoomForSnps, unplacedSnp } from '../named-snps.ts';
import type { OpenContext } from '../reader.ts';
import type { SampleRow } from '../sample-rows/table.ts';

/** An allele's place here, from 1, fits four bits. A byte of 0 is a call that the report does not have. */
const ALLELES = 'ACGTBID-';
const LETTERS = [NO_LETTER, ...Buffer.from(ALLELES.slice(0, -1)), NO_LETTER];

/** 0 for what is no allele. */
export function alleleNumber(character: number): number {
  return ALLELES.indexOf(String.fromCharCode(character).toUpperCase()) + 1;
}
export const NO_CALL = ALLELES.length;

/** The calls of a report, which may come in any order, at a byte each. */
export class ReportedCalls {
  readonly snps: Snp[] = [];
  callCount = 0;
  hasAlleleB = false;
  /** Calls that are missing on the strand that is read, but not on another. */
  onOtherStrands = 0;
  private readonly snpNumbers = new Map<string, number>();
  private readonly samples = new Map<string, { calls: Uint8Array; place: FailureDetails }>();
  private heldBytes = 0;
  private readonly context: OpenContext;

  constructor(context: OpenContext) {
    this.context = context;
  }

  get sampleCount(): number {
    return this.samples.size;
  }

  snpNumber(id: string, place: FailureDetails): number {
    let number = this.snpNumbers.get(id);
    if (number !== undefined) return number;
    number = this.snps.push(unplacedSnp(parseSnpId(id, place))) - 1;
    if (number % 4096 === 0) checkRoomForSnps(number, this.context);
    this.snpNumbers.set(id, number);
    return number;
  }

  set(name: string, snp: number, first: number, second: number, place: FailureDetails): void {
    let sample = this.samples.get(name);
    if (!sample) {
      sample = { calls: new Uint8Array(0), place };
      checkSampleCount(this.samples.set(checkName(name, place), sample).size, place);
    }
    if (snp >= sample.calls.length) sample.calls = this.grown(sample.calls);
    if (sample.calls[snp] !== 0) {
      throw dataError(`${this.snps[snp].id} is called a second time. Give each sample and SNP its own name.`, {
        ...place,
        sample: name,
      });
    }
    sample.calls[snp] = (first << 4) | second;
    this.hasAlleleB ||= ALLELES[first - 1] === 'B' || ALLELES[second - 1] === 'B';
    this.callCount++;
  }

  private grown(calls: Uint8Array): Uint8Array {
    const length = Math.max(this.snps.length, Math.ceil(calls.length * 1.5));
    this.heldBytes += length - calls.length;
    checkMemory(
      this.heldBytes,
      this.context.memoryBytes,
      `The calls of the first ${counted(this.samples.size, 'sample')}`,
      'export fewer samples at a time',
    );
    const longer = new Uint8Array(length);
    longer.set(calls);
    return longer;
  }

  async *rows(): AsyncGenerator<SampleRow> {
    let count = 0;
    for (const [name, { calls, place }] of this.samples) {
      const read: SampleRow['read'] = (row) => {
        const [firsts, seconds] = row.letters();
        for (let snp = 0; snp < row.count; snp++) {
          const call = snp < calls.length ? calls[snp] : 0;
          firsts[snp] = LETTERS[call >> 4];
          seconds[snp] = LETTERS[call & 15];
        }
      };
      yield { sample: { name }, place, progress: ++count / this.samples.size, read };
    }
  }
}
