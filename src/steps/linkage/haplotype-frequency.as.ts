// @ts-nocheck: AssemblyScript
// Maximum-likelihood haplotype frequencies at two SNPs (Hill 1974).
//
// Only double heterozygotes hide their haplotypes. Let a, b, c and d count the haplotypes 11, 12, 21 and 22 in all other
// samples, and let x of the h double heterozygotes be 11/22. The likelihood is stationary where
//   f(x) = x (b + h - x) (c + h - x) - (h - x) (a + x) (d + x) = 2x^3 + Bx^2 + Cx - had
// is zero, and has a maximum where f rises through zero. With t = 6x + B, 108 f is t^3 + Pt + Q. That rises on two
// branches, t <= -turn and t >= turn, so there are at most two maxima, and the higher one is the estimate.
import { add, mul, scaled, sub } from '../../core/wasm/doubles.as';

const MOST_STEPS = 200;
const QUICK_STEPS = 5;
/** Newton's method doubles its digits at each step, so a step this small leaves an error near rounding. */
const LAST_STEP = 1e-8;

/** The root of t^3 + pt + q on the lower branch. The curve is concave there, so steps from below never overshoot. */
function lowerRoot(p: f64, q: f64, below: f64, branchEnd: f64): f64 {
  if (q === 0 && p >= 0) return 0;
  let t = below;
  if (p > 0 && -q > t * p) t = -q / p;
  for (let steps = 0; steps < MOST_STEPS; steps++) {
    const square = t * t;
    const step = -((square + p) * t + q) / (3 * square + p);
    if (!(step > 0)) break;
    t += step;
    if (t >= branchEnd) return branchEnd;
    if (step < -t * LAST_STEP) break;
  }
  return t;
}

function timesLog(count: f64, value: f64): f64 {
  return count > 0 ? count * Math.log(value) : 0;
}

function logLikelihood(a: f64, b: f64, c: f64, d: f64, h: f64, x: f64): f64 {
  const y = h - x;
  const known = timesLog(a, a + x) + timesLog(d, d + x) + timesLog(b, b + y) + timesLog(c, c + y);
  return known + timesLog(h, (a + x) * (d + x) + (b + y) * (c + y));
}

/** The most likely number of double heterozygotes that are 11/22, from 0 to h. */
export function likeliestCoupled(a: f64, b: f64, c: f64, d: f64, h: f64): f64 {
  if (h === 0) return 0;
  const linear = (b + h) * (c + h) + a * d - h * (a + d);
  const start = a + d - b - c - 3 * h;
  const end = start + 6 * h;
  const p = 18 * linear - 3 * start * start;
  const q = (2 * start * start - 18 * linear) * start - 108 * h * a * d;
  const turn = p < 0 ? Math.sqrt(-p / 3) : 0;
  // The curve is this far above q at -turn, and as far below it at turn.
  const swing = 2 * turn * turn * turn;
  const hasLower = start <= -turn && (end <= -turn || q + swing >= 0);
  const hasUpper = end >= turn && (start >= turn || q - swing <= 0);

  // An unseen haplotype puts a root exactly on a bound, where |D'| must come out as exactly 1.
  if (start >= turn && a * d === 0) return 0;
  if (end <= -turn && b * c === 0) return h;
  let lower: f64 = 0;
  let upper = h;
  if (hasLower && a * d > 0) lower = (lowerRoot(p, q, start, -turn) - start) / 6;
  if (hasUpper && b * c > 0) upper = (-lowerRoot(p, -q, -end, -turn) - start) / 6;
  if (!hasUpper) return lower;
  if (!hasLower) return upper;
  return logLikelihood(a, b, c, d, h, lower) > logLikelihood(a, b, c, d, h, upper) ? lower : upper;
}

/**
 * `likeliestCoupled` for two pairs at once and without a branch, which is several times faster. It takes a fixed number
 * of Newton's steps from the unlinked state, and gives NaN unless they end on a root that is the only one in range.
 */
export function quickCoupled(a: v128, b: v128, c: v128, d: v128, h: v128): v128 {
  const zero = f64x2.splat(0);
  const ad = mul(a, d);
  const linear = scaled(18, sub(add(mul(add(b, h), add(c, h)), ad), mul(h, add(a, d))));
  const middle = sub(add(a, d), add(b, c));
  const start = sub(middle, scaled(3, h));
  const end = add(middle, scaled(3, h));
  const p = sub(linear, scaled(3, mul(start, start)));
  const q = sub(mul(sub(scaled(2, mul(start, start)), linear), start), scaled(108, mul(h, ad)));

  let t = v128.bitselect(start, v128.bitselect(end, middle, f64x2.eq(mul(b, c), zero)), f64x2.eq(ad, zero));
  let step = zero;
  for (let steps = 0; steps < QUICK_STEPS; steps++) {
    const square = mul(t, t);
    step = f64x2.div(add(mul(add(square, p), t), q), add(scaled(3, square), p));
    t = sub(t, step);
  }
  const isRoot = f64x2.le(f64x2.abs(step), scaled(LAST_STEP, f64x2.abs(t)));
  const inRange = v128.and(f64x2.ge(t, start), f64x2.le(t, end));
  // The cubic in s is (s - t)(s² + st + t² + p), and within the range the second factor is lowest at this s.
  const s = f64x2.pmin(end, f64x2.pmax(start, scaled(-0.5, t)));
  const isAlone = f64x2.gt(add(add(mul(s, add(s, t)), mul(t, t)), p), zero);
  const coupled = f64x2.div(sub(t, start), f64x2.splat(6));
  return v128.bitselect(coupled, f64x2.splat(NaN), v128.and(v128.and(isRoot, inRange), isAlone));
}
