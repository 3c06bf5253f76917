// @ts-nocheck: AssemblyScript
/** Sixteen one-byte codes as 32 bits. */
export function packCodes(codes: v128): u32 {
  const pairs = v128.and(v128.or(codes, i16x8.shr_u(codes, 6)), i16x8.splat(0x0f));
  const bytes = v128.or(pairs, i32x4.shr_u(pairs, 12));
  return i32x4.extract_lane(i8x16.swizzle(bytes, i8x16(0, 4, 8, 12, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0)), 0);
}

/** Byte `lane` of each of the sixteen four-byte cells in a, b, c and d. */
export function cellBytes(a: v128, b: v128, c: v128, d: v128, lane: i32): v128 {
  const low = i32x4.splat(0xff);
  const shift = lane << 3;
  return i8x16.narrow_i16x8_u(
    i16x8.narrow_i32x4_u(v128.and(i32x4.shr_u(a, shift), low), v128.and(i32x4.shr_u(b, shift), low)),
    i16x8.narrow_i32x4_u(v128.and(i32x4.shr_u(c, shift), low), v128.and(i32x4.shr_u(d, shift), low)),
  );
}
