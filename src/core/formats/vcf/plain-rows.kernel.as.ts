// @ts-nocheck: AssemblyScript
// The rows of a VCF as programs write them: tabs, ASCII names, one base in REF, one or none in ALT, GT first and no
// call at fault. Any other line is only pointed out, and rows.ts reads it.
import * as job from './plain-rows.layout.as';
import { decodeVcfCalls } from './read.kernel.as';
import { ALLELE_COUNT, DONE, HALF_CALLS, NO_DEPTH, PHASED } from './read.layout.as';

const TAB: u32 = 9;
const LINE_FEED: u32 = 10;
const RETURN: u32 = 13;
const DOT: u32 = 46;
const COLON: u32 = 58;
const MOST_DIGITS: usize = 15;
const NOT_PLAIN = -2;

/** Text as the little-endian number that a load gives. */
const GT: u32 = 0x5447;
const DP: u32 = 0x5044;
const PS: u32 = 0x5350;
const PASS: u32 = 0x53534150;
const END_IS: u32 = 0x3d444e45;

let lastChromosome: usize = 0;

function word(address: usize, offset: usize): usize {
  return load<usize>(address + offset);
}

function nextFeed(at: usize): usize {
  const feeds = i8x16.splat(<i8>LINE_FEED);
  for (; ; at += 64) {
    const first = v128.or(i8x16.eq(v128.load(at), feeds), i8x16.eq(v128.load(at, 16), feeds));
    const second = v128.or(i8x16.eq(v128.load(at, 32), feeds), i8x16.eq(v128.load(at, 48), feeds));
    if (v128.any_true(v128.or(first, second))) break;
  }
  while (!v128.any_true(i8x16.eq(v128.load(at), feeds))) at += 16;
  return at + ctz(i8x16.bitmask(i8x16.eq(v128.load(at), feeds)));
}

/** The tab that ends a cell, or 0 if the cell is empty or has white space, a quote, ! or anything beyond ASCII. */
function cellEnd(cell: usize): usize {
  let at = cell;
  let stops = 0;
  do {
    // Adding one takes DEL below zero, where the bytes beyond ASCII are.
    stops = i8x16.bitmask(i8x16.lt_s(i8x16.add(v128.load(at), i8x16.splat(1)), i8x16.splat(36)));
    at += 16;
  } while (stops === 0);
  at += ctz(stops) - 16;
  return at > cell && load<u8>(at) === TAB ? at : 0;
}

function isBase(byte: u32): bool {
  return byte === 65 || byte === 67 || byte === 71 || byte === 84;
}

/** -1 unless the cell is digits alone. */
function positionIn(at: usize, end: usize): f64 {
  if (end - at > MOST_DIGITS) return -1;
  let position: i64 = 0;
  for (; at < end; at++) {
    const digit = <u32>load<u8>(at) - 48;
    if (digit > 9) return -1;
    position = position * 10 + digit;
  }
  return f64(position);
}

function mentionsEnd(at: usize, end: usize): bool {
  for (; at < end; at++) if (load<u32>(at) === END_IS) return true;
  return false;
}

/** The place of DP in a FORMAT that starts with GT, -1 if there is none, or NOT_PLAIN. */
function depthField(at: usize, end: usize, takesPhaseSets: bool): i32 {
  if (load<u16>(at) !== GT || (end > at + 2 && load<u8>(at, 2) !== COLON)) return NOT_PLAIN;
  let found = -1;
  for (let field = 0; at < end; at++, field++) {
    const key = at;
    for (; at < end && load<u8>(at) !== COLON; at++) if (load<u8>(at) >= 97) return NOT_PLAIN;
    if (at - key !== 2) continue;
    if (load<u16>(key) === PS && !takesPhaseSets) return NOT_PLAIN;
    if (load<u16>(key) === DP && found < 0) found = field;
  }
  return found;
}

/** Fills a row of calls and of phase. The decoder writes after the line's end, so those bytes are put back. */
function decodeRow(cells: usize, end: usize, dpField: i32, request: usize, work: usize): bool {
  const rowBytes = word(work, job.ROW_BYTES);
  const calls = word(work, job.CALLS) + word(work, job.ROW_COUNT) * rowBytes;
  const phase = word(work, job.PHASE) + word(work, job.ROW_COUNT) * rowBytes;
  for (let at: usize = 0; at < rowBytes; at += 16) {
    v128.store(calls + at, i8x16.splat(0));
    v128.store(phase + at, i8x16.splat(0));
  }
  for (let count = PHASED; count <= NO_DEPTH; count += 4) store<i32>(request + count, 0);
  const a = v128.load(end);
  const b = v128.load(end, 16);
  const c = v128.load(end, 32);
  const d = v128.load(end, 48);
  const outcome = decodeVcfCalls(cells, end, 0, dpField, request, calls, phase, 0);
  v128.store(end, a);
  v128.store(end, b, 16);
  v128.store(end, c, 32);
  v128.store(end, d, 48);
  if (outcome !== DONE) return false;

  store<usize>(work + job.ANY_PHASE, word(work, job.ANY_PHASE) | word(request, PHASED));
  for (let count = HALF_CALLS; count <= NO_DEPTH; count += 4) {
    store<usize>(work + job.SUMS + count, word(work + job.SUMS, count) + word(request, count));
  }
  return true;
}

/** Adds a row to a column that is laid out as `Texts`. */
function addText(bytes: usize, starts: usize, row: usize, from: usize, length: usize): void {
  const start = word(starts, row << 2);
  for (let at: usize = 0; at < length; at += 16) v128.store(bytes + start + at, v128.load(from + at));
  store<u8>(bytes + start + length, LINE_FEED);
  store<usize>(starts + (row << 2), start + length + 1, 4);
}

function noteChromosome(text: usize, name: usize, end: usize, work: usize): void {
  let at: usize = 0;
  if (lastChromosome !== 0) while (name + at <= end && load<u8>(name + at) === load<u8>(lastChromosome + at)) at++;
  if (name + at > end) return;
  lastChromosome = name;
  const run = word(work, job.RUNS) + word(work, job.RUN_COUNT) * job.RUN_WORDS * 4;
  store<usize>(run, word(work, job.ROW_COUNT));
  store<usize>(run, name - text, 4);
  store<usize>(run, end - text, 8);
  store<usize>(work + job.RUN_COUNT, word(work, job.RUN_COUNT) + 1);
}

/** Adds the line's SNP to the columns, or says that the line is not plain. */
function addPlainRow(text: usize, start: usize, end: usize, request: usize, work: usize): bool {
  const longest = word(work, job.LONGEST_NAME);
  const chromEnd = inline.always(cellEnd(start));
  if (chromEnd === 0 || chromEnd - start > longest || load<u8>(start) === 35) return false;
  const posEnd = inline.always(cellEnd(chromEnd + 1));
  const position: f64 = posEnd === 0 ? -1 : inline.always(positionIn(chromEnd + 1, posEnd));
  if (position < 0) return false;
  const idEnd = inline.always(cellEnd(posEnd + 1));
  if (idEnd === 0) return false;
  let idLength = idEnd - posEnd - 1;
  if (idLength === 1 && load<u8>(posEnd, 1) === DOT) idLength = 0;
  else if (idLength < 3 || idLength > longest) return false;

  const reference = <u32>load<u8>(idEnd, 1);
  const alternative = <u32>load<u8>(idEnd, 3);
  if (!isBase(reference) || (!isBase(alternative) && alternative !== DOT)) return false;
  if (load<u8>(idEnd, 2) !== TAB || load<u8>(idEnd, 4) !== TAB) return false;
  const qualityEnd = inline.always(cellEnd(idEnd + 5));
  const filterEnd: usize = qualityEnd === 0 ? 0 : inline.always(cellEnd(qualityEnd + 1));
  const infoEnd: usize = filterEnd === 0 ? 0 : inline.always(cellEnd(filterEnd + 1));
  const formatEnd: usize = infoEnd === 0 ? 0 : inline.always(cellEnd(infoEnd + 1));
  if (formatEnd === 0 || formatEnd - infoEnd > longest) return false;
  const filterLength = filterEnd - qualityEnd - 1;
  const passes =
    filterLength === 1 ? load<u8>(qualityEnd, 1) === DOT : filterLength === 4 && load<u32>(qualityEnd, 1) === PASS;
  if (!passes && word(work, job.PASS_ONLY) !== 0) return false;
  // It may be a gVCF's reference block.
  if (alternative === DOT && mentionsEnd(filterEnd, infoEnd)) return false;
  const dpField = inline.always(depthField(infoEnd + 1, formatEnd, word(work, job.TAKES_PHASE_SETS) !== 0));
  store<i32>(request + ALLELE_COUNT, alternative === DOT ? 1 : 2);
  if (dpField === NOT_PLAIN || !inline.always(decodeRow(formatEnd + 1, end, dpField, request, work))) return false;

  const row = word(work, job.ROW_COUNT);
  inline.always(noteChromosome(text, start, chromEnd, work));
  store<f64>(word(work, job.POSITIONS) + (row << 3), position);
  store<u8>(word(work, job.ALLELES1) + row, reference);
  store<u8>(word(work, job.ALLELES2) + row, alternative === DOT ? 0 : alternative);
  addText(word(work, job.IDS), word(work, job.ID_STARTS), row, posEnd + 1, idLength);
  if (word(work, job.RECORDS) !== 0) {
    addText(word(work, job.RECORDS), word(work, job.RECORD_STARTS), row, start, end - start);
  }
  store<usize>(work + job.ROW_COUNT, row + 1);
  return true;
}

/** The text must have 128 writable bytes after it, and the first start of each column of texts must be zero. */
export function readPlainVcfRows(text: usize, length: usize, request: usize, work: usize): void {
  store<u8>(text + length, LINE_FEED);
  lastChromosome = 0;
  let gap: usize = 0;
  let lines: usize = 0;
  for (let start = text; start < text + length; lines++) {
    const feed = nextFeed(start);
    let end = feed;
    while (end > start && load<u8>(end - 1) === RETURN) end--;
    if (addPlainRow(text, start, end, request, work)) gap = 0;
    else {
      if (gap === 0) {
        gap = word(work, job.GAPS) + word(work, job.GAP_COUNT) * job.GAP_WORDS * 4;
        store<usize>(work + job.GAP_COUNT, word(work, job.GAP_COUNT) + 1);
        store<usize>(gap, start - text);
        store<usize>(gap, lines, 8);
        store<usize>(gap, word(work, job.ROW_COUNT), 12);
      }
      store<usize>(gap, min(feed + 1 - text, length), 4);
    }
    start = feed + 1;
  }
  store<usize>(work + job.LINE_COUNT, lines);
}
