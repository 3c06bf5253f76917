// @ts-nocheck: AssemblyScript
// Decodes the GT vectors of one BCF record; ../vcf/calls.as.ts says what becomes of each call.
//
// Each sample has `ploidy` integers. One is (allele + 1) * 2, plus 1 if it is phased with the one before; 0 and 1 are a
// missing allele. The lowest two integers of a width mean no value, and the end of a shorter vector.
import { packCodes } from '../calls/codes.as';
import {
  dropCall,
  isTrusted,
  judgesCalls,
  MISSING,
  phaseLanes,
  placeOfReads,
  sampleUse,
  storeAlleleReads,
  storeCall,
  storeDepth,
} from '../vcf/calls.as';
import {
  ALLELE_COUNT,
  ALT_FIELD,
  BAD_CALL,
  DEPTH_FIELD,
  DONE,
  FIRST_KEPT,
  PHASED,
  POLYPLOID,
  QUALITY_FIELD,
  READS,
  REF_FIELD,
  SAMPLE_COUNT,
  SECOND_KEPT,
  STOPPED_SAMPLE,
  UNKNOWN_ALLELE,
  ZERO_DEPTH,
} from '../vcf/read.layout.as';
import { FLOAT, INT32 } from './record.layout.as';

export function integerAt(at: usize, width: u32): i32 {
  return width === 1 ? <i32>load<i8>(at) : width === 2 ? <i32>load<i16>(at) : load<i32>(at);
}

/** Decodes up to sixteen pairs of bytes at once if each is a whole call of alleles 0 and 1, or wholly missing. */
function decodeSixteen(at: usize, sample: u32, count: u32, request: usize, calls: usize, phase: usize): bool {
  const a = v128.load(at);
  const b = v128.load(at, 16);
  const one = i8x16.splat(1);
  const lanes = i8x16.gt_s(i8x16.splat(<i8>count), i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15));
  const firstBytes = i8x16.shuffle(a, b, 0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30);
  const secondBytes = i8x16.shuffle(a, b, 1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31);
  const first = i8x16.sub(i8x16.shr_u(firstBytes, 1), one);
  const second = i8x16.sub(i8x16.shr_u(secondBytes, 1), one);
  const missing = i8x16.le_u(v128.or(firstBytes, secondBytes), one);
  const called = i8x16.le_u(v128.or(first, second), i8x16.splat(<i8>(load<i32>(request + ALLELE_COUNT) - 1)));
  if (v128.any_true(v128.andnot(lanes, v128.or(called, missing)))) return false;

  const codes = v128.and(v128.or(i8x16.add(first, second), missing), v128.and(lanes, i8x16.splat(3)));
  store<u32>(calls, inline.always(packCodes(codes)));
  const bars = v128.and(i8x16.eq(v128.and(secondBytes, one), one), inline.always(phaseLanes(request, sample)));
  if (v128.any_true(v128.and(bars, v128.and(called, lanes)))) {
    store<i32>(request + PHASED, 1);
    const phasedHets = v128.and(bars, i8x16.eq(codes, one));
    store<u32>(phase, inline.always(packCodes(v128.and(i8x16.add(first, one), phasedHets))));
  }
  return true;
}

/** A sample's value at this place in a field of the request; negative if it has none. */
function fieldValue(field: usize, sample: u32, place: u32): i32 {
  const values = load<usize>(field);
  const type = load<u32>(field, 4);
  const count = load<u32>(field, 8);
  if (values === 0 || place >= count) return -1;
  const index = sample * count + place;
  if (type < INT32) return type === 1 ? i32(load<i8>(values + index)) : i32(load<i16>(values + 2 * index));
  if (type !== FLOAT) return load<i32>(values + 4 * index);
  const value = load<f32>(values + 4 * index);
  return value >= 0 ? i32(min<f32>(value, 1e9)) : -1;
}

function readsOfAllele(request: usize, sample: u32, allele: i32): i32 {
  const field = request + (allele === 0 ? REF_FIELD : ALT_FIELD);
  return inline.always(fieldValue(field, sample, inline.always(placeOfReads(request, allele))));
}

function storeReads(request: usize, sample: u32, code: u32, depth: i32): void {
  if (load<usize>(request + READS) === 0 || code === MISSING) return;
  inline.always(storeDepth(request, sample, depth));
  if (code !== 1) return;
  const first = inline.always(readsOfAllele(request, sample, load<i32>(request + FIRST_KEPT)));
  const second = inline.always(readsOfAllele(request, sample, load<i32>(request + SECOND_KEPT)));
  inline.always(storeAlleleReads(request, sample, first, second));
}

/** Counts the calls 0/0 with a depth of 0 among `count` decoded ones. */
function countZeroDepths(codes: u32, sample: u32, count: u32, request: usize): void {
  const type = load<u32>(request + DEPTH_FIELD, 4);
  const width: u32 = type < INT32 ? type : 4;
  const stride = width * load<u32>(request + DEPTH_FIELD, 8);
  const depths = load<usize>(request + DEPTH_FIELD);
  let zeros: u32 = 0;
  for (const end = sample + count; sample < end; sample++, codes >>= 2) {
    const isZero = <u32>(inline.always(integerAt(depths + sample * stride, width)) === 0);
    zeros += isZero & <u32>((codes & 3) === 0) & inline.always(sampleUse(request, sample));
  }
  store<u32>(request + ZERO_DEPTH, load<u32>(request + ZERO_DEPTH) + zeros);
}

/** Goes by the fields of `count` decoded calls. */
function judgeCalls(codes: u32, sample: u32, count: u32, request: usize, calls: usize, phase: usize): void {
  for (const end = sample + count; sample < end; sample++, codes >>= 2) {
    if ((codes & 3) === MISSING || inline.always(sampleUse(request, sample)) === 0) continue;
    const depth = inline.always(fieldValue(request + DEPTH_FIELD, sample, 0));
    const quality = inline.always(fieldValue(request + QUALITY_FIELD, sample, 0));
    if (inline.always(isTrusted(depth, quality, request, (codes & 3) === 0)))
      inline.always(storeReads(request, sample, codes & 3, depth));
    else dropCall(sample, calls, phase);
  }
}

function decodeVector(
  at: usize,
  width: u32,
  ploidy: u32,
  sample: u32,
  request: usize,
  calls: usize,
  phase: usize,
  alleleCounts: usize,
): i32 {
  const endOfVector = (-1 << (width * 8 - 1)) + 1;
  let first = -1;
  let second = -1;
  let isPhased = false;
  let read: u32 = 0;
  for (; read < ploidy; read++) {
    const value = inline.always(integerAt(at + read * width, width));
    if (value <= endOfVector) break;
    if (value < 0) return BAD_CALL;
    const allele = (value >> 1) - 1;
    if (allele >= load<i32>(request + ALLELE_COUNT)) return UNKNOWN_ALLELE;
    if (read >= 2 && (allele >= 0 || first >= 0 || second >= 0)) return POLYPLOID;
    if (read === 0) first = allele;
    else second = allele;
    isPhased = (value & 1) !== 0;
  }
  const depth = inline.always(fieldValue(request + DEPTH_FIELD, sample, 0));
  const quality = inline.always(fieldValue(request + QUALITY_FIELD, sample, 0));
  const code = inline.always(
    storeCall(first, second, read, isPhased, depth, quality, sample, request, calls, phase, alleleCounts),
  );
  inline.always(storeReads(request, sample, code, depth));
  return DONE;
}

/** `calls` and `phase` must be zero. Returns DONE or what is wrong. */
export function decodeBcfCalls(
  genotypes: usize,
  width: u32,
  ploidy: u32,
  request: usize,
  calls: usize,
  phase: usize,
  alleleCounts: usize,
): i32 {
  const sampleCount = load<u32>(request + SAMPLE_COUNT);
  const isPlain = width === 1 && ploidy === 2 && alleleCounts === 0 && load<i32>(request + ALLELE_COUNT) <= 2;
  const isJudged = inline.always(judgesCalls(request));
  for (let first: u32 = 0; first < sampleCount; first += 16) {
    const count = min<u32>(sampleCount - first, 16);
    const offset = first >> 2;
    if (
      isPlain &&
      inline.always(decodeSixteen(genotypes + 2 * first, first, count, request, calls + offset, phase + offset))
    ) {
      if (isJudged) judgeCalls(load<u32>(calls + offset), first, count, request, calls, phase);
      else if (load<usize>(request + DEPTH_FIELD) !== 0)
        countZeroDepths(load<u32>(calls + offset), first, count, request);
      continue;
    }
    for (let sample = first; sample < first + count; sample++) {
      if (inline.always(sampleUse(request, sample)) === 0) continue;
      store<u32>(request + STOPPED_SAMPLE, sample);
      const at = genotypes + sample * ploidy * width;
      const problem = inline.always(decodeVector(at, width, ploidy, sample, request, calls, phase, alleleCounts));
      if (problem !== DONE) return problem;
    }
  }
  return DONE;
}
