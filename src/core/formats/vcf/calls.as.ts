// @ts-nocheck: AssemblyScript
// What becomes of one call of a VCF or a BCF, once its alleles are known as numbers.
//
// A call's code is its copies of the second kept allele, or 3 if it is missing or has an allele that is not kept. The
// phase code of a phased heterozygote is 1 if the first kept allele comes first, and 2 if not. A haploid call is coded
// as a homozygote, with the phase code 3.
import { increase } from '../../wasm/words.as';
import {
  ALT_FIELD,
  CALLS_AND_PHASE,
  FIRST_KEPT,
  HALF_CALLS,
  LOW_DEPTH,
  LOW_QUALITY,
  MIN_DEPTH,
  MIN_QUALITY,
  NO_DEPTH,
  NO_QUALITY,
  OTHER_ALLELE,
  PHASED,
  READS,
  REF_FIELD,
  SECOND_KEPT,
  USES,
  ZERO_DEPTH,
} from './read.layout.as';

export const MISSING: u32 = 3;
const HAPLOID: u32 = 3;

/** What is read of a sample. */
export function sampleUse(request: usize, sample: u32): u32 {
  const uses = load<usize>(request + USES);
  return uses === 0 ? CALLS_AND_PHASE : <u32>load<u8>(uses + sample);
}

/** The lanes of sixteen samples whose phase is read. */
export function phaseLanes(request: usize, firstSample: u32): v128 {
  const uses = load<usize>(request + USES);
  return uses === 0 ? i8x16.splat(-1) : i8x16.eq(v128.load(uses + firstSample), i8x16.splat(<i8>CALLS_AND_PHASE));
}

/** Whether the fields of each call must be looked at. */
export function judgesCalls(request: usize): bool {
  return (load<u32>(request + MIN_DEPTH) | load<u32>(request + MIN_QUALITY) | load<u32>(request + READS)) !== 0;
}

/** A call that fails both limits is counted for its depth. */
export function isTrusted(depth: i32, quality: i32, request: usize, isReference: bool): bool {
  const leastDepth = load<i32>(request + MIN_DEPTH);
  const leastQuality = load<i32>(request + MIN_QUALITY);
  if (u32(depth) < u32(leastDepth) || u32(quality) < u32(leastQuality)) {
    increase(request + (u32(depth) < u32(leastDepth) ? LOW_DEPTH : LOW_QUALITY), 1);
    return false;
  }
  if (leastDepth > 0 && depth < 0) increase(request + NO_DEPTH, 1);
  if (leastQuality > 0 && quality < 0) increase(request + NO_QUALITY, 1);
  if (depth === 0 && isReference) increase(request + ZERO_DEPTH, 1);
  return true;
}

/** Makes missing a call that is already stored. */
export function dropCall(sample: u32, calls: usize, phase: usize): void {
  const bits = MISSING << ((sample & 3) << 1);
  store<u8>(calls + (sample >> 2), u32(load<u8>(calls + (sample >> 2))) | bits);
  store<u8>(phase + (sample >> 2), u32(load<u8>(phase + (sample >> 2))) & ~bits);
}

/** The place of an allele's reads among the values of its field. AO does not list REF. */
export function placeOfReads(request: usize, allele: i32): i32 {
  return allele - i32(allele > 0 && load<i32>(request + REF_FIELD) !== load<i32>(request + ALT_FIELD));
}

export function storeDepth(request: usize, sample: u32, depth: i32): void {
  store<i32>(load<usize>(request + READS) + (sample << 3), min(max(depth, -1), 999999999) + 1);
}

export function storeAlleleReads(request: usize, sample: u32, first: i32, second: i32): void {
  if ((first | second) < 0) return;
  // Halving keeps the balance of counts that would not fit.
  for (; (first | second) > 0xffff; first >>= 1) second >>= 1;
  store<i32>(load<usize>(request + READS) + (sample << 3), first | (second << 16), 4);
}

/**
 * Returns the call's code. An allele, a depth or a quality that is missing is negative. Unless `alleleCounts` is 0, each
 * allele's copies are counted there.
 */
export function storeCall(
  first: i32,
  second: i32,
  ploidy: i32,
  isPhased: bool,
  depth: i32,
  quality: i32,
  sample: u32,
  request: usize,
  calls: usize,
  phase: usize,
  alleleCounts: usize,
): u32 {
  if (ploidy === 1) second = first;
  const byte = sample >> 2;
  const shift = (sample & 3) << 1;
  let code = MISSING;
  if (first < 0 || second < 0) {
    if (first >= 0 || second >= 0) increase(request + HALF_CALLS, 1);
  } else if (inline.always(isTrusted(depth, quality, request, first + second === 0))) {
    if (alleleCounts !== 0) {
      increase(alleleCounts + (first << 2), 1);
      if (ploidy === 2) increase(alleleCounts + (second << 2), 1);
    }
    const allele1 = load<i32>(request + FIRST_KEPT);
    const allele2 = load<i32>(request + SECOND_KEPT);
    if ((first !== allele1 && first !== allele2) || (second !== allele1 && second !== allele2)) {
      increase(request + OTHER_ALLELE, 1);
    } else {
      code = <u32>(first === allele2) + <u32>(second === allele2);
      if (ploidy === 1) {
        store<i32>(request + PHASED, 1);
        store<u8>(phase + byte, <u32>load<u8>(phase + byte) | (HAPLOID << shift));
      } else if (isPhased && inline.always(sampleUse(request, sample)) === CALLS_AND_PHASE) {
        store<i32>(request + PHASED, 1);
        if (code === 1) store<u8>(phase + byte, <u32>load<u8>(phase + byte) | ((first === allele1 ? 1 : 2) << shift));
      }
    }
  }
  store<u8>(calls + byte, <u32>load<u8>(calls + byte) | (code << shift));
  return code;
}
