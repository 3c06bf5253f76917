// @ts-nocheck: AssemblyScript
// Rearranging two-bit codes.

/** Copies runs of columns, each three i32 (from, to, count), into zeroed rows. */
export function copyColumns(
  source: usize,
  sourceRowBytes: usize,
  rowCount: i32,
  runs: usize,
  runCount: i32,
  target: usize,
  targetRowBytes: usize,
): void {
  const runsEnd = runs + <usize>runCount * 12;
  for (let row = 0; row < rowCount; row++) {
    // Runs come in the order of their targets, so the target word is built in a register.
    let word: u64 = 0;
    let wordAt = target;
    for (let run = runs; run < runsEnd; run += 12) {
      let from = load<u32>(run);
      let to = load<u32>(run, 4);
      let left = load<u32>(run, 8);
      while (left > 0) {
        // 28 codes fit one unaligned load at any bit offset.
        const count = min(min<u32>(left, 28), 32 - (to & 31));
        const codes = (load<u64>(source + (from >> 2)) >> ((from & 3) << 1)) & (((<u64>1) << (count << 1)) - 1);
        const at = target + ((to >> 5) << 3);
        word = select<u64>(word, 0, at === wordAt) | (codes << ((to & 31) << 1));
        wordAt = at;
        store<u64>(at, word);
        from += count;
        to += count;
        left -= count;
      }
    }
    source += sourceRowBytes;
    target += targetRowBytes;
  }
}

const TILE = memory.data(32 * 16, 16);

/** One round of the recursive block transposition, on two 32 × 32 tiles side by side. */
function swapQuadrants(span: usize, lowHalves: u64): void {
  const mask = i64x2.splat(lowHalves);
  const shift = (<i32>span) << 1;
  for (let row: usize = 0; row < 32; row = (row + span + 1) & ~span) {
    const upperAt = TILE + (row << 4);
    const lowerAt = upperAt + (span << 4);
    const upper = v128.load(upperAt);
    const lower = v128.load(lowerAt);
    const difference = v128.and(v128.xor(i64x2.shr_u(upper, shift), lower), mask);
    v128.store(upperAt, v128.xor(upper, i64x2.shl(difference, shift)));
    v128.store(lowerAt, v128.xor(lower, difference));
  }
}

/** Writes `columnCount` rows. The padding of the target must be zero already. */
export function transposeCodes(
  source: usize,
  sourceRowBytes: usize,
  rowCount: usize,
  columnCount: usize,
  target: usize,
  targetRowBytes: usize,
): void {
  for (let firstRow: usize = 0; firstRow < rowCount; firstRow += 32) {
    const rows = min<usize>(32, rowCount - firstRow);
    for (let firstColumn: usize = 0; firstColumn < columnCount; firstColumn += 64) {
      const from = source + firstRow * sourceRowBytes + (firstColumn >> 2);
      for (let row: usize = 0; row < 32; row++) {
        v128.store(TILE + (row << 4), row < rows ? v128.load(from + row * sourceRowBytes) : i64x2.splat(0));
      }
      swapQuadrants(16, 0x00000000ffffffff);
      swapQuadrants(8, 0x0000ffff0000ffff);
      swapQuadrants(4, 0x00ff00ff00ff00ff);
      swapQuadrants(2, 0x0f0f0f0f0f0f0f0f);
      swapQuadrants(1, 0x3333333333333333);
      const columns = min<usize>(64, columnCount - firstColumn);
      const to = target + firstColumn * targetRowBytes + (firstRow >> 2);
      for (let column: usize = 0; column < columns; column++) {
        store<u64>(to + column * targetRowBytes, load<u64>(TILE + ((column & 31) << 4) + ((column >> 5) << 3)));
      }
    }
  }
}

/**
 * Replaces each code through two 16-byte tables, for the low and the high half of a byte, and changes the row length.
 * Bits past the last column become zero. The target needs 16 bytes to spare at its end.
 */
export function recodeRows(
  source: usize,
  sourceRowBytes: usize,
  rowCount: i32,
  columnCount: usize,
  tables: usize,
  target: usize,
  targetRowBytes: usize,
): void {
  const lowTable = v128.load(tables);
  const highTable = v128.load(tables, 16);
  const nibble = i8x16.splat(15);
  const wholeBytes = columnCount >> 2;
  const lastByteMask = (1 << ((<i32>(columnCount & 3)) << 1)) - 1;
  for (let row = 0; row < rowCount; row++) {
    for (let at: usize = 0; at < targetRowBytes; at += 16) {
      const codes = v128.load(source + at);
      const low = i8x16.swizzle(lowTable, v128.and(codes, nibble));
      const high = i8x16.swizzle(highTable, v128.and(i16x8.shr_u(codes, 4), nibble));
      v128.store(target + at, v128.or(low, high));
    }
    if (wholeBytes < targetRowBytes) {
      const last = load<u8>(target + wholeBytes) & lastByteMask;
      v128.store(target + wholeBytes, i8x16.replace_lane(i8x16.splat(0), 0, <i8>last));
    }
    source += sourceRowBytes;
    target += targetRowBytes;
  }
}

/** Copies the i32 `rows` to `target`, and may scribble on 16 bytes beyond them. */
export function pickRows(source: usize, rowBytes: usize, rows: usize, count: usize, target: usize): void {
  for (let at = rows; at < rows + (count << 2); at += 4, target += rowBytes) {
    const from = source + load<usize>(at) * rowBytes;
    for (let copied: usize = 0; copied < rowBytes; copied += 16) v128.store(target + copied, v128.load(from + copied));
  }
}
