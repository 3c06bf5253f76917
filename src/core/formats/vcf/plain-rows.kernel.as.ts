// @ts-nocheck: AssemblyScript
// The plain lines of a VCF: GT is first and no call is at fault.
import { word } from '../../wasm/words.as';
import { addText, emptyRow, settleCounts } from '../plain-sites/columns.as';
import * as job from '../plain-sites/layout.as';
import { addOpenSite, alternative, cellEnd, openSite, passes, readLines, TAB } from '../plain-sites/lines.as';
import { decodeVcfCalls } from './read.kernel.as';
import { ALLELE_COUNT, DONE } from './read.layout.as';

const COLON: u32 = 58;
const NOT_PLAIN = -2;

/** Text as the little-endian number that a load gives. */
const GT: u32 = 0x5447;
const DP: u32 = 0x5044;
const PS: u32 = 0x5350;
const END_IS: u32 = 0x3d444e45;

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

/** The decoder writes after the line's end, so those bytes are put back. */
function decodeRow(work: usize, cells: usize, end: usize, dpField: i32): bool {
  const request = word(work, job.REQUEST);
  const calls = inline.always(emptyRow(work, job.CALLS));
  const phase = inline.always(emptyRow(work, job.PHASE));
  store<i32>(request + ALLELE_COUNT, alternative === 0 ? 1 : 2);
  const a = v128.load(end);
  const b = v128.load(end, 16);
  const c = v128.load(end, 32);
  const d = v128.load(end, 48);
  const outcome = decodeVcfCalls(cells, end, 0, dpField, request, calls, phase, 0);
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
  const dpField = inline.always(depthField(infoEnd + 1, formatEnd, word(work, job.TAKES_PHASE_SETS) !== 0));
  if (dpField === NOT_PLAIN || !inline.always(decodeRow(work, formatEnd + 1, end, dpField))) return false;
  addText(work, job.RECORDS, start, end - start);
  addOpenSite(work, start);
  return true;
}

export function readPlainVcfRows(work: usize, text: usize, length: usize): void {
  readLines(work, text, length, addLine);
}
