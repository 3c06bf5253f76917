// @ts-nocheck: AssemblyScript
// Telling haplotypes apart in a window, and finding which groups carry each.
//
// A haplotype is one chromosome's alleles at the window's SNPs. Equal ones get one number. A haplotype's pattern is the
// set of groups in which it occurs; for each pattern, the distinct haplotypes and their copies in each group are counted.
import { increase } from '../../core/wasm/words.as';

const LOW_BITS: u64 = 0x5555555555555555;
/** The class of a row that takes no part. */
const LEFT_OUT = -1;

/**
 * Gives equal rows of `words` u64 the same class, numbered from 0, and returns how many there are. Rows whose i32 in
 * `classes` is LEFT_OUT stay so. `table` has room for 4 * `rowCount` + 2 i32.
 */
function classify(rows: usize, words: i32, rowCount: i32, classes: usize, table: usize): i32 {
  const slotBits = 33 - clz(rowCount);
  const lastSlot = (1 << slotBits) - 1;
  const rowBytes = (<usize>words) << 3;
  memory.fill(table, 0xff, (lastSlot + 1) << 2);
  let classCount = 0;
  for (let row = 0; row < rowCount; row++) {
    if (load<i32>(classes + (row << 2)) === LEFT_OUT) continue;
    const own = rows + row * rowBytes;
    let hash: u64 = 0;
    for (let at: usize = 0; at < rowBytes; at += 8) hash = (rotl(hash, 27) ^ load<u64>(own + at)) * 0x9e3779b97f4a7c15;
    let slot = <i32>(hash >> (64 - slotBits));
    let known = load<i32>(table + (slot << 2));
    while (known >= 0 && !areEqual(own, rows + known * rowBytes, rowBytes)) {
      slot = (slot + 1) & lastSlot;
      known = load<i32>(table + (slot << 2));
    }
    if (known < 0) store<i32>(table + (slot << 2), row);
    store<i32>(classes + (row << 2), known < 0 ? classCount++ : load<i32>(classes + (known << 2)));
  }
  return classCount;
}

function areEqual(one: usize, other: usize, bytes: usize): bool {
  for (let at: usize = 0; at < bytes; at += 8) if (load<u64>(one + at) !== load<u64>(other + at)) return false;
  return true;
}

/**
 * Numbers the distinct haplotypes over the SNPs from `first` up to `end`, and returns how many there are. `calls` and
 * `phase` have a row for each sample. `haplotypes` gets an i32 for each of a sample's two chromosomes: LEFT_OUT where a
 * call is missing or a heterozygote unphased. A sample with a haploid call has only the first, and none if it is also
 * heterozygous in the window.
 */
export function numberHaplotypes(
  calls: usize,
  phase: usize,
  rowBytes: usize,
  sampleCount: i32,
  first: i32,
  end: i32,
  alleles: usize,
  table: usize,
  haplotypes: usize,
): i32 {
  const words = ((end - 1) >> 5) - (first >> 5) + 1;
  const firstMask = LOW_BITS << (2 * (first & 31));
  const lastMask = LOW_BITS >> (2 * (31 - ((end - 1) & 31)));
  for (let sample = 0; sample < sampleCount; sample++) {
    const start = sample * rowBytes + ((first >> 5) << 3);
    const target = alleles + ((sample * words) << 4);
    let unknown: u64 = 0;
    let haploid: u64 = 0;
    let heterozygous: u64 = 0;
    let mask = firstMask;
    for (let word = 0; word < words; word++) {
      if (word === words - 1) mask &= lastMask;
      const codes = load<u64>(calls + start + (word << 3));
      const marks = load<u64>(phase + start + (word << 3));
      const order = marks & ((codes & LOW_BITS) * 3);
      haploid |= marks & ~codes & mask;
      heterozygous |= codes & mask;
      // The low bit marks a heterozygote or a missing call, and only a phased heterozygote has a phase code.
      unknown |= codes & ~(order | (order >> 1)) & mask;
      store<u64>(target + (word << 3), ((codes | order) >> 1) & mask);
      store<u64>(target + ((words + word) << 3), ((codes >> 1) | order) & mask);
      mask = LOW_BITS;
    }
    store<i32>(haplotypes + (sample << 3), (haploid ? heterozygous : unknown) ? LEFT_OUT : 0);
    store<i32>(haplotypes + (sample << 3), unknown | haploid ? LEFT_OUT : 0, 4);
  }
  return classify(alleles, words, 2 * sampleCount, haplotypes, table);
}

/**
 * Sorts haplotypes by the set of groups that carry them, and returns the number of such patterns. `chosen` holds two
 * i32 for each chromosome to count: its index into `haplotypes` and its group. For each pattern, `counts` gets an i32
 * of distinct haplotypes and then one of copies for each group.
 */
export function countPatterns(
  haplotypes: usize,
  haplotypeCount: i32,
  chosen: usize,
  chosenCount: i32,
  groupCount: i32,
  carriers: usize,
  patterns: usize,
  table: usize,
  counts: usize,
): i32 {
  const words = (groupCount + 63) >> 6;
  const chosenEnd = chosen + (chosenCount << 3);
  memory.fill(carriers, 0, (haplotypeCount * words) << 3);
  memory.fill(patterns, 0xff, haplotypeCount << 2);
  for (let copy = chosen; copy < chosenEnd; copy += 8) {
    const haplotype = load<i32>(haplotypes + (load<i32>(copy) << 2));
    if (haplotype === LEFT_OUT) continue;
    const group = load<i32>(copy, 4);
    const word = carriers + ((haplotype * words + (group >> 6)) << 3);
    store<u64>(word, load<u64>(word) | ((<u64>1) << (group & 63)));
    store<i32>(patterns + (haplotype << 2), 0);
  }
  const patternCount = classify(carriers, words, haplotypeCount, patterns, table);

  const rowBytes = (<usize>(groupCount + 1)) << 2;
  memory.fill(counts, 0, patternCount * rowBytes);
  for (let haplotype = 0; haplotype < haplotypeCount; haplotype++) {
    const pattern = load<i32>(patterns + (haplotype << 2));
    if (pattern !== LEFT_OUT) increase(counts + pattern * rowBytes, 1);
  }
  for (let copy = chosen; copy < chosenEnd; copy += 8) {
    const haplotype = load<i32>(haplotypes + (load<i32>(copy) << 2));
    if (haplotype === LEFT_OUT) continue;
    increase(counts + load<i32>(patterns + (haplotype << 2)) * rowBytes + ((load<i32>(copy, 4) + 1) << 2), 1);
  }
  return patternCount;
}
