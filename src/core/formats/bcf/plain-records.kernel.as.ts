// @ts-nocheck: AssemblyScript
// The plain records of a BCF: sound by every test of record.ts, with single bases and no call at fault.
import { word } from '../../wasm/words.as';
import {
  addGap,
  addSite,
  addText,
  emptyReads,
  emptyRow,
  isBase,
  lastRun,
  settleCounts,
  startRun,
} from '../plain-sites/columns.as';
import * as job from '../plain-sites/layout.as';
import {
  ALT_FIELD,
  DEPTH_FIELD,
  DONE,
  FIELD_BYTES,
  QUALITY_FIELD,
  REF_FIELD,
  ALLELE_COUNT as REQUESTED_ALLELES,
  SAMPLE_COUNT as REQUESTED_SAMPLES,
} from '../vcf/read.layout.as';
import { decodeBcfCalls, integerAt } from './read.kernel.as';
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
} from './record.layout.as';

const ONE_CHARACTER: u32 = 0x17;
const PASS_TEXT = memory.data<u8>([80, 65, 83, 83]);

// The header's numbers.
let contigCount: u32 = 0;
let passKey = -1;
let genotypesKey = -1;
let depthsKey = -1;
let qualitiesKey = -1;
let readsKey = -1;
let refReadsKey = -1;
let altReadsKey = -1;
let phaseSetsKey = -1;

// Where reading has come to, and the values that were last passed.
let at: usize = 0;
let values: usize = 0;
let type: u32 = 0;
let width: u32 = 0;
let count: i32 = 0;

/** One integer with its type; negative if there is none. */
function readNumber(): i32 {
  const descriptor = <u32>load<u8>(at++);
  if (descriptor < 0x11 || descriptor > 0x13) return -1;
  const bytes: u32 = 1 << (descriptor - 0x11);
  at += bytes;
  return inline.always(integerAt(at - bytes, bytes));
}

function passValues(vectors: u32, end: usize): bool {
  const descriptor = <u32>load<u8>(at++);
  type = descriptor & 15;
  count = descriptor >> 4 === LONG_COUNT ? readNumber() : <i32>(descriptor >> 4);
  width = type === CHARACTERS ? 1 : type === INT32 || type === FLOAT ? 4 : type < INT32 ? type : 0;
  if (count < 0 || at > end || (width === 0 && (type !== NO_TYPE || count > 0))) return false;
  const length = u64(width) * u64(count) * u64(vectors);
  values = at;
  at += usize(length);
  return length <= u64(end - values);
}

/** The ID is absent, or passes the test of this name in ../fields.ts. */
function isPlainId(work: usize): bool {
  if (count === 0) return type === CHARACTERS || type === NO_TYPE;
  if (type !== CHARACTERS || count < 3 || usize(count) > word(work, job.LONGEST_NAME)) return false;
  for (let byte = values; byte < at; byte++) if (<u32>load<u8>(byte) - 35 > 91) return false;
  return true;
}

/** 0 unless the allele is one base. */
function readBase(): u32 {
  at += 2;
  return load<u8>(at - 2) === ONE_CHARACTER && isBase(load<u8>(at - 1)) ? <u32>load<u8>(at - 1) : 0;
}

/** Tells the request of the values that were last passed, if they are whole numbers, or qualities. */
function placeField(request: usize, field: usize): void {
  const isRead = count > 0 && (type <= INT32 || (type === FLOAT && field === QUALITY_FIELD));
  store<usize>(request + field, isRead ? values : 0);
  store<u32>(request + field, type, 4);
  store<i32>(request + field, count, 8);
}

function decodeFields(work: usize, fieldCount: u32, end: usize): bool {
  const request = word(work, job.REQUEST);
  let genotypes: usize = 0;
  let genotypeWidth: u32 = 0;
  let ploidy: u32 = 0;
  let hasPairs = false;
  for (let field = DEPTH_FIELD; field <= ALT_FIELD; field += FIELD_BYTES) store<usize>(request + field, 0);
  for (; fieldCount > 0; fieldCount--) {
    const key = inline.always(readNumber());
    if (key < 0 || !inline.always(passValues(load<u32>(request + REQUESTED_SAMPLES), end))) return false;
    if (key === phaseSetsKey && word(work, job.TAKES_PHASE_SETS) === 0) return false;
    if ((key === genotypesKey || key === readsKey) && (count === 0 || type > INT32)) return false;
    if (key === genotypesKey) {
      genotypes = values;
      genotypeWidth = width;
      ploidy = count;
    } else if (key === depthsKey) placeField(request, DEPTH_FIELD);
    else if (key === qualitiesKey) placeField(request, QUALITY_FIELD);
    hasPairs = hasPairs || key === readsKey;
    if (key === readsKey || (key === refReadsKey && !hasPairs)) placeField(request, REF_FIELD);
    if (key === readsKey || (key === altReadsKey && !hasPairs)) placeField(request, ALT_FIELD);
  }
  if (at !== end || genotypes === 0) return false;
  const calls = inline.always(emptyRow(work, job.CALLS));
  const phase = inline.always(emptyRow(work, job.PHASE));
  inline.always(emptyReads(work));
  const outcome = decodeBcfCalls(genotypes, genotypeWidth, ploidy, request, calls, phase, 0);
  return inline.always(settleCounts(work, outcome === DONE));
}

function addRecord(work: usize, start: usize, sharedEnd: usize, end: usize): bool {
  const request = word(work, job.REQUEST);
  const contig = load<u32>(start + CHROM);
  const alleleCount = <u32>load<u16>(start + ALLELE_COUNT);
  if (contig >= contigCount || load<i32>(start + POS) < -1 || alleleCount - 1 > 1) return false;
  if ((load<u32>(start + SAMPLE_COUNT) & 0xffffff) !== load<u32>(request + REQUESTED_SAMPLES)) return false;
  // It may be a gVCF's reference block.
  if (alleleCount === 1 && load<i32>(start + SPAN) > 1) return false;
  at = start + FIXED_BYTES;
  if (!passValues(1, sharedEnd) || !isPlainId(work)) return false;
  addText(work, job.IDS, values, count);
  const reference = readBase();
  const alternative: u32 = alleleCount === 2 ? readBase() : 0;
  if (reference === 0 || (alleleCount === 2 && alternative === 0)) return false;
  if (!passValues(1, sharedEnd) || type > INT32) return false;
  const passes = count === 0 || (count === 1 && width === 1 && passKey >= 0 && <i32>load<i8>(values) === passKey);
  if (!passes && (word(work, job.PASS_ONLY) | word(work, job.FILTERS)) !== 0) return false;
  addText(work, job.FILTERS, PASS_TEXT, count === 0 ? 0 : 4);

  at = sharedEnd;
  store<u32>(request + REQUESTED_ALLELES, alleleCount);
  if (!decodeFields(work, load<u8>(start + FIELD_COUNT), end)) return false;
  const run = inline.always(lastRun(work));
  if (run === 0 || load<u32>(run, 4) !== contig) startRun(work, contig, 0);
  inline.always(addSite(work, f64(load<i32>(start + POS)) + 1, reference, alternative));
  return true;
}

/** The contigs are numbered from 0 to below `contigs`. A key that the header lacks is -1. */
export function openBcfHeader(contigs: u32, pass: i32, gt: i32, ps: i32): void {
  contigCount = contigs;
  passKey = pass;
  genotypesKey = gt;
  phaseSetsKey = ps;
}

export function nameBcfReadFields(dp: i32, gq: i32, ad: i32, ro: i32, ao: i32): void {
  depthsKey = dp;
  qualitiesKey = gq;
  readsKey = ad;
  refReadsKey = ro;
  altReadsKey = ao;
}

/** Reads the records that start from `start` to before `own`. One that the bytes do not hold whole starts the last gap. */
export function readPlainBcfRecords(work: usize, bytes: usize, length: usize, start: usize, own: usize): void {
  while (start < own && start + FIXED_BYTES <= length) {
    const sharedEnd = u64(start) + 8 + u64(load<u32>(bytes + start));
    const end = sharedEnd + u64(load<u32>(bytes + start, 4));
    if (sharedEnd <= u64(start + FIXED_BYTES) || end > u64(length)) break;
    if (!addRecord(work, bytes + start, bytes + usize(sharedEnd), bytes + usize(end))) addGap(work, start, usize(end));
    start = usize(end);
  }
  addGap(work, start, max(start, own));
}
