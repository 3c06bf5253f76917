// @ts-nocheck: AssemblyScript
// Decodes the sample columns of one VCF line. `decodeCell` reads a cell of any form, and calls.as.ts says what becomes
// of it. The other decoders are short cuts for the commonest forms.
import { cellBytes, packCodes } from '../calls/codes.as';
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
} from './calls.as';
import {
  ALLELE_COUNT,
  ALT_FIELD,
  BAD_CALL,
  DEPTH_FIELD,
  DONE,
  FIRST_KEPT,
  MIN_QUALITY,
  PHASED,
  POLYPLOID,
  QUALITY_FIELD,
  READS,
  REF_FIELD,
  SAMPLE_COUNT,
  SECOND_KEPT,
  STOPPED_SAMPLE,
  TOO_FEW,
  TOO_MANY,
  UNKNOWN_ALLELE,
  ZERO_DEPTH,
} from './read.layout.as';

const TAB: u32 = 9;
const COMMA: u32 = 44;
const DOT: u32 = 46;
const SLASH: u32 = 47;
const ZERO: u32 = 48;
const COLON: u32 = 58;
const BAR: u32 = 124;

/** Where each of the cells starts that `decodeWithFields` last read. */
const CELLS = memory.data(64, 16);

function nextOf(at: usize, first: u32, second: u32): usize {
  const firsts = i8x16.splat(<i8>first);
  const seconds = i8x16.splat(<i8>second);
  let found = 0;
  do {
    const bytes = v128.load(at);
    found = i8x16.bitmask(v128.or(i8x16.eq(bytes, firsts), i8x16.eq(bytes, seconds)));
    at += 16;
  } while (found === 0);
  return at - 16 + ctz(found);
}

/** The start of a cell's subfield, or of its closing tab where the cell has fewer. */
function subfield(cell: usize, index: i32): usize {
  for (let skipped = 0; skipped < index; skipped++) {
    cell = inline.always(nextOf(cell, COLON, TAB));
    if (load<u8>(cell) === TAB) break;
    cell++;
  }
  return cell;
}

/** Decodes sixteen cells at once if each is a whole call of 0, 1 or dots and nothing else. */
function decodeSixteen(at: usize, sample: u32, request: usize, calls: usize, phase: usize): bool {
  const a = v128.load(at);
  const b = v128.load(at, 16);
  const c = v128.load(at, 32);
  const d = v128.load(at, 48);
  const one = i8x16.splat(1);
  const first = i8x16.sub(inline.always(cellBytes(a, b, c, d, 0)), i8x16.splat(<i8>ZERO));
  const marks = inline.always(cellBytes(a, b, c, d, 1));
  const second = i8x16.sub(inline.always(cellBytes(a, b, c, d, 2)), i8x16.splat(<i8>ZERO));
  const dot = i8x16.splat(<i8>(DOT - ZERO));
  const missing = v128.and(i8x16.eq(first, dot), i8x16.eq(second, dot));
  const called = i8x16.le_u(v128.or(first, second), i8x16.splat(<i8>(load<i32>(request + ALLELE_COUNT) - 1)));
  const bars = i8x16.eq(marks, i8x16.splat(<i8>BAR));
  const marked = v128.or(bars, i8x16.eq(marks, i8x16.splat(<i8>SLASH)));
  const closed = i8x16.eq(inline.always(cellBytes(a, b, c, d, 3)), i8x16.splat(<i8>TAB));
  if (!i8x16.all_true(v128.and(v128.or(called, missing), v128.and(marked, closed)))) return false;

  const codes = v128.and(v128.or(i8x16.add(first, second), missing), i8x16.splat(3));
  store<u32>(calls, inline.always(packCodes(codes)));
  if (!v128.any_true(bars)) return true;
  const phased = v128.and(bars, inline.always(phaseLanes(request, sample)));
  if (v128.any_true(v128.and(phased, called))) {
    store<i32>(request + PHASED, 1);
    const phasedHets = v128.and(phased, i8x16.eq(codes, one));
    store<u32>(phase, inline.always(packCodes(v128.and(i8x16.add(first, one), phasedHets))));
  }
  return true;
}

/** Goes on with `decodeSixteen` for as long as it can, in a loop that calls nothing. Returns the first sample left. */
function decodeSixteens(at: usize, end: usize, request: usize, sample: u32, calls: usize, phase: usize): u32 {
  const sampleCount = load<u32>(request + SAMPLE_COUNT);
  for (; sample + 16 <= sampleCount && at <= end; sample += 16, at += 64) {
    if (!inline.always(decodeSixteen(at, sample, request, calls + (sample >> 2), phase + (sample >> 2)))) break;
  }
  return sample;
}

/** Decodes sixteen cells at once if each is one character: 0, 1 or a dot. */
function decodeSixteenHaploid(at: usize, request: usize, calls: usize, phase: usize): bool {
  const a = v128.load(at);
  const b = v128.load(at, 16);
  const lowBytes = i16x8.splat(255);
  const allele = i8x16.sub(i8x16.narrow_i16x8_u(v128.and(a, lowBytes), v128.and(b, lowBytes)), i8x16.splat(<i8>ZERO));
  const closed = i8x16.eq(i8x16.narrow_i16x8_u(i16x8.shr_u(a, 8), i16x8.shr_u(b, 8)), i8x16.splat(<i8>TAB));
  const missing = i8x16.eq(allele, i8x16.splat(i8(DOT - ZERO)));
  const called = i8x16.le_u(allele, i8x16.splat(i8(load<i32>(request + ALLELE_COUNT) - 1)));
  if (!i8x16.all_true(v128.and(v128.or(called, missing), closed))) return false;

  const three = i8x16.splat(3);
  store<u32>(calls, inline.always(packCodes(v128.and(v128.or(i8x16.add(allele, allele), missing), three))));
  store<u32>(phase, inline.always(packCodes(v128.and(called, three))));
  if (v128.any_true(called)) store<i32>(request + PHASED, 1);
  return true;
}

/** A bit for each of the 32 bytes in `low` and `high` that is `character`. */
function maskOf(low: v128, high: v128, character: u32): u32 {
  const characters = i8x16.splat(<i8>character);
  return i8x16.bitmask(i8x16.eq(low, characters)) | (i8x16.bitmask(i8x16.eq(high, characters)) << 16);
}

/**
 * Decodes up to `count` cells, at most sixteen, that start with a whole call of 0, 1 or dots and may have more fields,
 * as GATK writes them. Returns where the next cell starts, or 0, having changed nothing, if a cell has another form.
 */
function decodeWithFields(
  at: usize,
  end: usize,
  sample: u32,
  count: u32,
  request: usize,
  calls: usize,
  phase: usize,
  isJudged: bool,
): usize {
  const highest = load<u32>(request + ALLELE_COUNT) - 1;
  const depthField = isJudged ? -1 : load<i32>(request + DEPTH_FIELD);
  let codes: u32 = 0;
  let orders: u32 = 0;
  let bars: u32 = 0;
  let zeroDepths: u32 = 0;
  for (let shift: u32 = 0; shift < count << 1; shift += 2) {
    if (at > end) return 0;
    store<usize>(CELLS + (shift << 1), at);
    const word = load<u32>(at);
    const first = (word & 255) - ZERO;
    const second = ((word >> 16) & 255) - ZERO;
    const mark = (word >> 8) & 255;
    const isBar = <u32>(mark === BAR);
    const isCalled = <u32>((first | second) <= highest);
    const isMissing = <u32>((word & 0xff00ff) === DOT * 0x10001);
    const isClosed = <u32>(word >> 24 === COLON) | <u32>(word >> 24 === TAB);
    if (((isCalled | isMissing) & (isBar | <u32>(mark === SLASH)) & isClosed) === 0) return 0;
    const code = ((first + second) | -isMissing) & 3;
    codes |= code << shift;
    const use = inline.always(sampleUse(request, sample + (shift >> 1)));
    const isPhased = isBar & (use >> 1);
    bars |= isPhased & isCalled;
    orders |= ((first + 1) & -(isPhased & <u32>(code === 1))) << shift;

    const low = v128.load(at);
    const high = v128.load(at, 16);
    const tabs = inline.always(maskOf(low, high, TAB));
    if (depthField > 0) {
      let colons = inline.always(maskOf(low, high, COLON)) & (tabs - 1) & ~tabs;
      for (let field = 1; field < depthField; field++) colons &= colons - 1;
      const depthAt = colons !== 0 ? at + ctz(colons) + 1 : inline.always(subfield(at, depthField));
      const digits = <u32>load<u16>(depthAt);
      zeroDepths += <u32>((digits & 255) === ZERO) & <u32>((digits >> 8) - ZERO > 9) & <u32>(code === 0) & use;
    }
    at = (tabs !== 0 ? at + ctz(tabs) : inline.always(nextOf(at + 32, TAB, TAB))) + 1;
  }
  store<u32>(calls, codes);
  store<u32>(phase, orders);
  store<u32>(request + PHASED, load<u32>(request + PHASED) | bars);
  store<u32>(request + ZERO_DEPTH, load<u32>(request + ZERO_DEPTH) + zeroDepths);
  return at;
}

/** The number that starts at `at`, capped at nine digits' worth, or -1 where there is none. */
function numberAt(at: usize): i32 {
  let value = -1;
  for (let digit: u32 = load<u8>(at) - ZERO; digit <= 9; digit = load<u8>(++at) - ZERO) {
    value = min(max(value, 0), 99999999) * 10 + digit;
  }
  return value;
}

/** As `numberAt`, and without a branch on the number of digits, up to three. */
function shortNumberAt(at: usize): i32 {
  const digits = load<u32>(at) ^ 0x30303030;
  const others = ((digits + 0x76767676) | digits) & 0x80808080;
  if (others === 0 || (others & 0x80) !== 0) return numberAt(at);
  const aligned = digits << (39 - ctz(others));
  const pairs = (aligned * 10 + (aligned >> 8)) & 0x00ff00ff;
  return (pairs * 100 + (pairs >> 16)) & 0xffff;
}

/** As `subfield` beyond the first. `colons` has a bit for each of the cell's colons in its first 32 bytes. */
function fieldAt(cell: usize, colons: u32, index: i32): usize {
  for (let field = 1; field < index; field++) colons &= colons - 1;
  return colons !== 0 ? cell + ctz(colons) + 1 : subfield(cell, index);
}

function numberOfField(cell: usize, index: i32): i32 {
  return index < 0 ? -1 : inline.always(numberAt(inline.always(subfield(cell, index))));
}

/** The number at this place of the list that starts at `at`, or -1. */
function listedNumber(at: usize, place: i32): i32 {
  for (; place > 0; at++) {
    const byte = u32(load<u8>(at));
    if (byte === COLON || byte === TAB) return -1;
    place -= i32(byte === COMMA);
  }
  return inline.always(shortNumberAt(at));
}

function readsOfAllele(cell: usize, request: usize, allele: i32): i32 {
  const field = load<i32>(request + (allele === 0 ? REF_FIELD : ALT_FIELD));
  return field < 0 ? -1 : listedNumber(subfield(cell, field), placeOfReads(request, allele));
}

/** Goes by the fields of the calls that `decodeWithFields` has just stored. */
function judgeCells(firstSample: u32, count: u32, request: usize, calls: usize, phase: usize): void {
  const depthField = load<i32>(request + DEPTH_FIELD);
  const qualityField = load<i32>(request + MIN_QUALITY) > 0 ? load<i32>(request + QUALITY_FIELD) : -1;
  const refField = load<i32>(request + REF_FIELD);
  const hasPairs = refField > 0 && refField === load<i32>(request + ALT_FIELD);
  const wantsReads = load<usize>(request + READS) !== 0;
  let codes = load<u32>(calls + (firstSample >> 2));
  for (let index: u32 = 0; index < count; index++, codes >>= 2) {
    const sample = firstSample + index;
    if ((codes & 3) === MISSING || inline.always(sampleUse(request, sample)) === 0) continue;
    const cell = load<usize>(CELLS + (index << 2));
    const low = v128.load(cell);
    const high = v128.load(cell, 16);
    const tabs = inline.always(maskOf(low, high, TAB));
    const colons = inline.always(maskOf(low, high, COLON)) & (tabs - 1) & ~tabs;
    const depth = depthField < 0 ? -1 : inline.always(shortNumberAt(inline.always(fieldAt(cell, colons, depthField))));
    const quality =
      qualityField < 0 ? -1 : inline.always(shortNumberAt(inline.always(fieldAt(cell, colons, qualityField))));
    if (!inline.always(isTrusted(depth, quality, request, (codes & 3) === 0))) {
      dropCall(sample, calls, phase);
      continue;
    }
    if (!wantsReads) continue;
    inline.always(storeDepth(request, sample, depth));
    if ((codes & 3) !== 1) continue;
    if (hasPairs) {
      const pair = inline.always(fieldAt(cell, colons, refField));
      const second = inline.always(listedNumber(pair, 1));
      inline.always(storeAlleleReads(request, sample, inline.always(shortNumberAt(pair)), second));
    } else storeAlleleReads(request, sample, readsOfAllele(cell, request, 0), readsOfAllele(cell, request, 1));
  }
}

/** Decodes a cell of any form. Unless `alleleCounts` is 0, it counts each allele's copies there. */
function decodeCell(
  cell: usize,
  gtField: i32,
  sample: u32,
  request: usize,
  calls: usize,
  phase: usize,
  alleleCounts: usize,
): i32 {
  let at = inline.always(subfield(cell, gtField));
  let first = -1;
  let second = -1;
  let ploidy = 0;
  let isPhased = false;
  let next: u32 = load<u8>(at);
  // VCF 4.4 allows a phase mark before the first allele.
  if (next === SLASH || next === BAR) next = load<u8>(++at);
  while (next !== TAB && next !== COLON) {
    let allele = -1;
    if (next === DOT) next = load<u8>(++at);
    else {
      allele = inline.always(numberAt(at));
      if (allele < 0) return BAD_CALL;
      if (allele >= load<i32>(request + ALLELE_COUNT)) return UNKNOWN_ALLELE;
      do next = load<u8>(++at);
      while (next - ZERO <= 9);
    }
    if (++ploidy > 2 && (allele >= 0 || first >= 0 || second >= 0)) return POLYPLOID;
    if (ploidy === 1) first = allele;
    else second = allele;
    if (next === SLASH || next === BAR) {
      isPhased = next === BAR;
      next = load<u8>(++at);
      if (next === TAB || next === COLON) return BAD_CALL;
    } else if (next !== TAB && next !== COLON) return BAD_CALL;
  }

  const depth = inline.always(numberOfField(cell, load<i32>(request + DEPTH_FIELD)));
  const quality = load<i32>(request + MIN_QUALITY) > 0 ? numberOfField(cell, load<i32>(request + QUALITY_FIELD)) : -1;
  const code = inline.always(
    storeCall(first, second, ploidy, isPhased, depth, quality, sample, request, calls, phase, alleleCounts),
  );
  if (load<usize>(request + READS) === 0 || code === MISSING) return DONE;
  storeDepth(request, sample, depth);
  if (code === 1) {
    const reads1 = readsOfAllele(cell, request, load<i32>(request + FIRST_KEPT));
    storeAlleleReads(request, sample, reads1, readsOfAllele(cell, request, load<i32>(request + SECOND_KEPT)));
  }
  return DONE;
}

/** `end` must have 64 writable bytes after it. `calls` and `phase` must be zero. Returns DONE or what is wrong. */
export function decodeVcfCalls(
  at: usize,
  end: usize,
  gtField: i32,
  request: usize,
  calls: usize,
  phase: usize,
  alleleCounts: usize,
): i32 {
  // A closing tab makes the last cell like the others, and the zeros keep a short line from passing for sixteen cells.
  memory.fill(end, 0, 64);
  store<u8>(end, TAB);
  const sampleCount = load<u32>(request + SAMPLE_COUNT);
  const isPlain = alleleCounts === 0 && load<i32>(request + ALLELE_COUNT) <= 2 && gtField === 0;
  const isJudged = inline.always(judgesCalls(request));

  for (let first: u32 = 0; first < sampleCount; first += 16) {
    const count = min<u32>(sampleCount - first, 16);
    const offset = first >> 2;
    if (isPlain && at <= end) {
      const decoded =
        !isJudged && load<u8>(at, 3) === TAB ? decodeSixteens(at, end, request, first, calls, phase) - first : 0;
      if (decoded > 0) {
        at += decoded << 2;
        first += decoded - 16;
        continue;
      }
      if (
        !isJudged &&
        count === 16 &&
        load<u8>(at, 1) === TAB &&
        decodeSixteenHaploid(at, request, calls + offset, phase + offset)
      ) {
        at += 32;
        continue;
      }
      const next = decodeWithFields(at, end, first, count, request, calls + offset, phase + offset, isJudged);
      if (next !== 0) {
        if (isJudged) judgeCells(first, count, request, calls, phase);
        at = next;
        continue;
      }
    }
    for (let sample = first; sample < first + count; sample++) {
      store<u32>(request + STOPPED_SAMPLE, sample);
      if (at > end) return TOO_FEW;
      if (inline.always(sampleUse(request, sample)) !== 0) {
        const problem = inline.always(decodeCell(at, gtField, sample, request, calls, phase, alleleCounts));
        if (problem !== DONE) return problem;
      }
      at = inline.always(nextOf(at, TAB, TAB)) + 1;
    }
  }
  for (; at < end; at++) if (load<u8>(at) !== TAB) return TOO_MANY;
  return DONE;
}
