// @ts-nocheck: AssemblyScript
// The plain lines of a VCF: GT is first and no call is at fault.
import { word } from '../../wasm/words.as';
import { addText, emptyReads, emptyRow, settleCounts } from '../plain-sites/columns.as';
import * as job from '../plain-sites/layout.as';
import { addOpenSite, alternative, cellEnd, openSite, passes, readLines, TAB } from '../plain-sites/lines.as';
import { decodeVcfCalls } from './read.kernel.as';
import { ALLELE_COUNT, ALT_FIELD, DEPTH_FIELD, DONE, QUALITY_FIELD, REF_FIELD } from './read.layout.as';

const COLON: u32 = 58;

/** Text as the little-endian number that a load gives. */
const GT: u32 = 0x5447;
const DP: u32 = 0x5044;
const GQ: u32 = 0x5147;
const AD: u32 = 0x4441;
const RO: u32 = 0x4f52;
const AO: u32 = 0x4f41;
const PS: u32 = 0x5350;
const END_IS: u32 = 0x3d444e45;

function mentionsEnd(at: usize, end: usize): bool {
  for (; at < end; at++) if (load<u32>(at) === END_IS) return true;
  return false;
}

/** Tells the request the places of its fields in a FORMAT, and returns whether that is plain. */
function placeFields(request: usize, at: usize, end: usize, takesPhaseSets: bool): bool {
  if (load<u16>(at) !== GT || (end > at + 2 && load<u8>(at, 2) !== COLON)) return false;
  let depth = -1;
  let quality = -1;
  let both = -1;
  let ref = -1;
  let alt = -1;
  for (let field = 0; at < end; at++, field++) {
    const start = at;
    for (; at < end && load<u8>(at) !== COLON; at++) if (load<u8>(at) >= 97) return false;
    if (at - start !== 2) continue;
    const key = u32(load<u16>(start));
    if (key === PS && !takesPhaseSets) return false;
    if (key === DP && depth < 0) depth = field;
    if (key === GQ && quality < 0) quality = field;
    if (key === AD && both < 0) both = field;
    if (key === RO && ref < 0) ref = field;
    if (key === AO && alt < 0) alt = field;
  }
  store<i32>(request + DEPTH_FIELD, depth);
  store<i32>(request + QUALITY_FIELD, quality);
  store<i32>(request + REF_FIELD, both < 0 ? ref : both);
  store<i32>(request + ALT_FIELD, both < 0 ? alt : both);
  return true;
}

/** The decoder writes after the line's end, so those bytes are put back. */
function decodeRow(work: usize, cells: usize, end: usize): bool {
  const request = word(work, job.REQUEST);
  const calls = inline.always(emptyRow(work, job.CALLS));
  const phase = inline.always(emptyRow(work, job.PHASE));
  inline.always(emptyReads(work));
  store<i32>(request + ALLELE_COUNT, alternative === 0 ? 1 : 2);
  const a = v128.load(end);
  const b = v128.load(end, 16);
  const c = v128.load(end, 32);
  const d = v128.load(end, 48);
  const outcome = decodeVcfCalls(cells, end, 0, request, calls, phase, 0);
  v128.store(end, a);
  v128.store(end, b, 16);
  v128.store(end, c, 32);
  v128.store(end, d, 48);
  return inline.always(settleCounts(work, outcome === DONE));
}

function addLine(work: usize, start: usize, end: usize): bool {
  const altEnd = openSite(work, start);
  if (altEnd === 0 || load<u8>(altEnd) !== TAB) return false;
  const qualityEnd = inline.always(cellEnd(altEnd));
  const filterEnd = inline.always(cellEnd(qualityEnd));
  const infoEnd = inline.always(cellEnd(filterEnd));
  const formatEnd = inline.always(cellEnd(infoEnd));
  if (formatEnd === 0 || formatEnd - infoEnd > word(work, job.LONGEST_NAME)) return false;
  if (word(work, job.PASS_ONLY) !== 0 && !passes(qualityEnd + 1, filterEnd)) return false;
  // It may be a gVCF's reference block.
  if (alternative === 0 && mentionsEnd(filterEnd, infoEnd)) return false;
  const takesPhaseSets = word(work, job.TAKES_PHASE_SETS) !== 0;
  if (!inline.always(placeFields(word(work, job.REQUEST), infoEnd + 1, formatEnd, takesPhaseSets))) return false;
  if (!inline.always(decodeRow(work, formatEnd + 1, end))) return false;
  addText(work, job.RECORDS, start, (word(work, job.BRIEF_RECORDS) === 0 ? end : formatEnd) - start);
  addOpenSite(work, start);
  return true;
}

export function readPlainVcfRows(work: usize, text: usize, length: usize): void {
  readLines(work, text, length, addLine);
}
