// @ts-nocheck: AssemblyScript
// Counts in a window that slides down the rows, for 64 samples at a time: add the row that enters, take off the one
// that leaves. Rows have two bits a sample. A mark is the low one of them; a missing call has both.
//
// A count is an i16. Those of 16 bytes of a row stand in eight vectors, one for each place in a lane.

/** Adds to the counts of one place: 1 for a mark that enters, -1 for one that leaves. `change` is that plus 1. */
function slide(counts: usize, change: v128, place: i32): v128 {
  const own = v128.and(i16x8.shr_u(change, 2 * place), i16x8.splat(3));
  const count = i16x8.add(v128.load(counts + 16 * place), i16x8.add(own, i16x8.splat(-1)));
  v128.store(counts + 16 * place, count);
  return count;
}

function changeOf(entering: v128, leaving: v128): v128 {
  const lowBits = i8x16.splat(0x55);
  return i8x16.add(v128.and(entering, lowBits), v128.andnot(lowBits, leaving));
}

function markAt(isMarked: v128, place: i32): v128 {
  return v128.and(isMarked, i16x8.splat(i16(i32(1) << (2 * place))));
}

function passing(
  hets: usize,
  missing: usize,
  hetChange: v128,
  missingChange: v128,
  hetLimit: v128,
  missingLimit: v128,
  place: i32,
): v128 {
  const fewHets = i16x8.gt_s(hetLimit, inline.always(slide(hets, hetChange, place)));
  const fewMissing = i16x8.gt_s(missingLimit, inline.always(slide(missing, missingChange, place)));
  return inline.always(markAt(v128.and(fewHets, fewMissing), place));
}

/** Moves the window on by a row of calls, and marks the samples that have few enough heterozygous and missing calls in it. */
export function markPassing(
  entering: usize,
  leaving: usize,
  rowBytes: usize,
  mostHets: i32,
  mostMissing: i32,
  hets: usize,
  missing: usize,
  marks: usize,
): void {
  const a = i16x8.splat(<i16>(mostHets + 1));
  const b = i16x8.splat(<i16>(mostMissing + 1));
  for (let at: usize = 0; at < rowBytes; at += 16, hets += 128, missing += 128) {
    const comes = v128.load(entering + at);
    const goes = v128.load(leaving + at);
    const comesHigh = i16x8.shr_u(comes, 1);
    const goesHigh = i16x8.shr_u(goes, 1);
    const h = inline.always(changeOf(v128.andnot(comes, comesHigh), v128.andnot(goes, goesHigh)));
    const m = inline.always(changeOf(v128.and(comes, comesHigh), v128.and(goes, goesHigh)));
    let found = inline.always(passing(hets, missing, h, m, a, b, 0));
    found = v128.or(found, inline.always(passing(hets, missing, h, m, a, b, 1)));
    found = v128.or(found, inline.always(passing(hets, missing, h, m, a, b, 2)));
    found = v128.or(found, inline.always(passing(hets, missing, h, m, a, b, 3)));
    found = v128.or(found, inline.always(passing(hets, missing, h, m, a, b, 4)));
    found = v128.or(found, inline.always(passing(hets, missing, h, m, a, b, 5)));
    found = v128.or(found, inline.always(passing(hets, missing, h, m, a, b, 6)));
    found = v128.or(found, inline.always(passing(hets, missing, h, m, a, b, 7)));
    v128.store(marks + at, found);
  }
}

function reaching(counts: usize, change: v128, limit: v128, place: i32): v128 {
  return inline.always(markAt(i16x8.gt_s(inline.always(slide(counts, change, place)), limit), place));
}

/** Moves the window on by a row of marks, and marks the samples that have at least `least` in it. */
export function markReaching(
  entering: usize,
  leaving: usize,
  rowBytes: usize,
  least: i32,
  counts: usize,
  marks: usize,
): void {
  const limit = i16x8.splat(<i16>(least - 1));
  for (let at: usize = 0; at < rowBytes; at += 16, counts += 128) {
    const change = inline.always(changeOf(v128.load(entering + at), v128.load(leaving + at)));
    let found = inline.always(reaching(counts, change, limit, 0));
    found = v128.or(found, inline.always(reaching(counts, change, limit, 1)));
    found = v128.or(found, inline.always(reaching(counts, change, limit, 2)));
    found = v128.or(found, inline.always(reaching(counts, change, limit, 3)));
    found = v128.or(found, inline.always(reaching(counts, change, limit, 4)));
    found = v128.or(found, inline.always(reaching(counts, change, limit, 5)));
    found = v128.or(found, inline.always(reaching(counts, change, limit, 6)));
    found = v128.or(found, inline.always(reaching(counts, change, limit, 7)));
    v128.store(marks + at, found);
  }
}

/** Writes the samples whose mark differs between two rows, as i32 in ascending order, and returns how many they are. */
export function listChangedMarks(one: usize, other: usize, rowBytes: usize, samples: usize): i32 {
  let count = 0;
  for (let at: usize = 0; at < rowBytes; at += 8) {
    for (let bits = load<u64>(one + at) ^ load<u64>(other + at); bits !== 0; bits &= bits - 1) {
      store<i32>(samples + 4 * count++, <i32>(at * 4) + (<i32>ctz(bits) >> 1));
    }
  }
  return count;
}
