// @ts-nocheck: AssemblyScript
// r² of one SNP with four others at a time. Leaving out a sample changes a pair's sums only by the cell of the 3 × 3
// table of genotypes that the sample is in, so nine more values of r² give the whole jackknife.

/** Where `weigh` puts S², S²r² and r². All are 0 for a pair that is not used. */
const WEIGHED = memory.data(48, 16);
/** For each cell in a row of the table, the changes of S² and of S²r². */
const CHANGES = memory.data(3 * 32, 16);
const CELLS = memory.data(9 * 16, 16);

function isCommon(copies: v128, alleles: v128, least: v128): v128 {
  return f32x4.ge(f32x4.pmin(copies, f32x4.sub(alleles, copies)), least);
}

function spread(n: v128, total: v128, squares: v128): v128 {
  return f32x4.sub(f32x4.mul(n, squares), f32x4.mul(total, total));
}

function weigh(n: v128, x: v128, xx: v128, y: v128, yy: v128, xy: v128, wanted: v128, maf: v128): void {
  const one = f32x4.splat(1);
  const alleles = f32x4.add(n, n);
  // A single copy is never enough. The small term keeps a count at just the limit from failing by rounding.
  const least = f32x4.pmax(f32x4.splat(2), f32x4.sub(f32x4.mul(maf, alleles), f32x4.splat(0.001)));
  const used = v128.and(wanted, v128.and(isCommon(x, alleles, least), isCommon(y, alleles, least)));
  const above = f32x4.mul(n, f32x4.sub(f32x4.mul(n, xy), f32x4.mul(x, y)));
  const less = f32x4.sub(n, one);
  // Where a SNP is all heterozygous, 0 stands over 1.
  const below = f32x4.pmax(one, f32x4.mul(f32x4.mul(spread(n, x, xx), spread(n, y, yy)), f32x4.mul(less, less)));
  const r2 = v128.and(used, f32x4.pmin(one, f32x4.div(f32x4.mul(above, above), below)));
  const weight = v128.and(used, f32x4.mul(n, n));
  v128.store(WEIGHED, weight);
  v128.store(WEIGHED, f32x4.mul(weight, r2), 16);
  v128.store(WEIGHED, r2, 32);
}

function addDouble(at: usize, value: f64): void {
  store<f64>(at, load<f64>(at) + value);
}

function laneSum(at: usize): f64 {
  return f64(load<f32>(at)) + f64(load<f32>(at, 4)) + f64(load<f32>(at, 8)) + f64(load<f32>(at, 12));
}

/**
 * `order` has the byte offsets (16 a sample) of the samples called at the first SNP, sorted by genotype, and `ends`
 * the ends of the three genotypes in it. Each of the `groups` in `tile` has four i32 calls for each sample, and four
 * i32 in `wanted` that are -1 for a pair to use. `sums` holds four f64 arrays of `samples + 1`, as `PairSums` has them.
 */
export function addSizePairs(
  order: usize,
  ends: usize,
  tile: usize,
  wanted: usize,
  groups: usize,
  samples: usize,
  maf: f32,
  work: usize,
  sums: usize,
): void {
  const zero = f32x4.splat(0);
  const limit = f32x4.splat(maf);
  const stride = (samples + 1) << 3;
  memory.fill(work, 0, samples << 5);
  for (let group: usize = 0; group < groups; group++) {
    const lanes = v128.load(wanted + (group << 4));
    if (!v128.any_true(lanes)) continue;
    const calls = tile + ((group * samples) << 4);
    let n = zero;
    let x = zero;
    let xx = zero;
    let y = zero;
    let yy = zero;
    let xy = zero;
    let at = order;
    for (let own: usize = 0; own < 3; own++) {
      let none = zero;
      let one = zero;
      let two = zero;
      for (const end = order + (usize(load<i32>(ends + (own << 2))) << 2); at < end; at += 4) {
        const call = v128.load(calls + load<i32>(at));
        none = i32x4.sub(none, i32x4.eq(call, zero));
        one = i32x4.sub(one, i32x4.eq(call, i32x4.splat(1)));
        two = i32x4.sub(two, i32x4.eq(call, i32x4.splat(2)));
      }
      v128.store(CELLS + own * 48, none);
      v128.store(CELLS + own * 48, one, 16);
      v128.store(CELLS + own * 48, two, 32);
      const g = f32x4.splat(f32(own));
      const called = f32x4.convert_i32x4_s(i32x4.add(none, i32x4.add(one, two)));
      const copies = f32x4.convert_i32x4_s(i32x4.add(one, i32x4.shl(two, 1)));
      n = f32x4.add(n, called);
      x = f32x4.add(x, f32x4.mul(g, called));
      xx = f32x4.add(xx, f32x4.mul(f32x4.mul(g, g), called));
      y = f32x4.add(y, copies);
      yy = f32x4.add(yy, f32x4.convert_i32x4_s(i32x4.add(one, i32x4.shl(two, 2))));
      xy = f32x4.add(xy, f32x4.mul(g, copies));
    }

    weigh(n, x, xx, y, yy, xy, lanes, limit);
    const weight = v128.load(WEIGHED);
    const weighted = v128.load(WEIGHED, 16);
    v128.store(WEIGHED, i32x4.shl(i32x4.trunc_sat_f32x4_s(f32x4.sqrt(weight)), 3));
    // Pairs that are not used gather under S = 0.
    for (let lane: usize = 0; lane < 16; lane += 4) {
      const place = sums + load<i32>(WEIGHED + lane);
      addDouble(place, 1);
      addDouble(place + stride, load<f32>(WEIGHED + lane, 32));
    }

    const fewer = f32x4.sub(n, f32x4.splat(1));
    at = order;
    for (let own: usize = 0; own < 3; own++) {
      const g = f32x4.splat(f32(own));
      const lessX = f32x4.sub(x, g);
      const lessXx = f32x4.sub(xx, f32x4.mul(g, g));
      for (let other: usize = 0; other < 3; other++) {
        if (!v128.any_true(v128.load(CELLS + own * 48 + (other << 4)))) continue;
        const h = f32x4.splat(f32(other));
        weigh(
          fewer,
          lessX,
          lessXx,
          f32x4.sub(y, h),
          f32x4.sub(yy, f32x4.mul(h, h)),
          f32x4.sub(xy, f32x4.mul(g, h)),
          lanes,
          limit,
        );
        v128.store(CHANGES + (other << 5), f32x4.sub(v128.load(WEIGHED), weight));
        v128.store(CHANGES + (other << 5), f32x4.sub(v128.load(WEIGHED, 16), weighted), 16);
      }
      const weight0 = v128.load(CHANGES);
      const weighted0 = v128.load(CHANGES, 16);
      const weight1 = v128.load(CHANGES, 32);
      const weighted1 = v128.load(CHANGES, 48);
      const weight2 = v128.load(CHANGES, 64);
      const weighted2 = v128.load(CHANGES, 80);
      for (const end = order + (usize(load<i32>(ends + (own << 2))) << 2); at < end; at += 4) {
        const offset = usize(load<i32>(at));
        const call = v128.load(calls + offset);
        const none = i32x4.eq(call, zero);
        const one = i32x4.eq(call, i32x4.splat(1));
        const two = i32x4.eq(call, i32x4.splat(2));
        const place = work + (offset << 1);
        v128.store(
          place,
          f32x4.add(
            v128.load(place),
            v128.or(v128.and(none, weight0), v128.or(v128.and(one, weight1), v128.and(two, weight2))),
          ),
        );
        v128.store(
          place,
          f32x4.add(
            v128.load(place, 16),
            v128.or(v128.and(none, weighted0), v128.or(v128.and(one, weighted1), v128.and(two, weighted2))),
          ),
          16,
        );
      }
    }
  }
  for (let sample: usize = 0; sample < samples; sample++) {
    addDouble(sums + 2 * stride + (sample << 3), laneSum(work + (sample << 5)));
    addDouble(sums + 3 * stride + (sample << 3), laneSum(work + (sample << 5) + 16));
  }
}
