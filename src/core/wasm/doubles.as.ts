// @ts-nocheck: AssemblyScript
// Short names for arithmetic on vectors of two f64, so that formulas stay readable.

export function add(one: v128, other: v128): v128 {
  return f64x2.add(one, other);
}

export function sub(one: v128, other: v128): v128 {
  return f64x2.sub(one, other);
}

export function mul(one: v128, other: v128): v128 {
  return f64x2.mul(one, other);
}

export function scaled(factor: f64, values: v128): v128 {
  return f64x2.mul(f64x2.splat(factor), values);
}
