// @ts-nocheck: AssemblyScript
// One Newton step within bounds: the δ that maximises bᵀδ − δᵀHδ/2, by the active-set method.

import { BOUND, MOST_CLUSTERS } from './layout.as';

/** The caller fills these two with f64: b, and both triangles of H. */
export const SLOPES = memory.data(MOST_CLUSTERS * 8, 8);
export const CURVATURES = memory.data(MOST_CLUSTERS * MOST_CLUSTERS * 8, 8);

const FREE = memory.data(MOST_CLUSTERS * 4, 4);
const FACTOR = memory.data(MOST_CLUSTERS * MOST_CLUSTERS * 8, 8);
const DIRECTION = memory.data(MOST_CLUSTERS * 8, 8);
const LEVEL = memory.data(MOST_CLUSTERS * 8, 8);

/** H is summed in single precision, and is singular where clusters coincide. This share of its diagonal is added. */
const RIDGE = 1e-6;

export function entry(array: usize, index: i32): f64 {
  return load<f64>(array + (index << 3));
}

export function setEntry(array: usize, index: i32, value: f64): void {
  store<f64>(array + (index << 3), value);
}

function freeAt(place: i32): i32 {
  return load<i32>(FREE + (place << 2));
}

/** Cholesky's factor of H among the free variables, with the diagonal inverted. */
function factorise(size: i32, count: i32): void {
  for (let row = 0; row < count; row++) {
    for (let column = 0; column <= row; column++) {
      const given = entry(CURVATURES, freeAt(row) * size + freeAt(column));
      let rest = given;
      for (let at = 0; at < column; at++) rest -= entry(FACTOR, row * count + at) * entry(FACTOR, column * count + at);
      const value =
        column < row ? rest * entry(FACTOR, column * count + column) : 1 / sqrt(max(rest, 0) + RIDGE * given + 1e-12);
      setEntry(FACTOR, row * count + column, value);
    }
  }
}

/** Replaces a vector over the free variables by H⁻¹ times it, and returns the sum of that. */
function solve(vector: usize, count: i32): f64 {
  for (let row = 0; row < count; row++) {
    let rest = entry(vector, row);
    for (let at = 0; at < row; at++) rest -= entry(FACTOR, row * count + at) * entry(vector, at);
    setEntry(vector, row, rest * entry(FACTOR, row * count + row));
  }
  let sum: f64 = 0;
  for (let row = count - 1; row >= 0; row--) {
    let rest = entry(vector, row);
    for (let at = row + 1; at < count; at++) rest -= entry(FACTOR, at * count + row) * entry(vector, at);
    rest *= entry(FACTOR, row * count + row);
    setEntry(vector, row, rest);
    sum += rest;
  }
  return sum;
}

/** Puts the best move of the free variables into DIRECTION. Returns the multiplier that keeps their sum, or 0. */
function findDirection(size: i32, count: i32, keepsSum: bool): f64 {
  factorise(size, count);
  for (let place = 0; place < count; place++) setEntry(DIRECTION, place, entry(SLOPES, freeAt(place)));
  const sum = solve(DIRECTION, count);
  if (!keepsSum || count === 0) return 0;
  for (let place = 0; place < count; place++) setEntry(LEVEL, place, 1);
  const multiplier = sum / solve(LEVEL, count);
  for (let place = 0; place < count; place++) {
    setEntry(DIRECTION, place, count === 1 ? 0 : entry(DIRECTION, place) - multiplier * entry(LEVEL, place));
  }
  return multiplier;
}

/** Moves the `size` f64 at `values`. With `keepsSum`, Σδ = 0, and the lower bounds imply the upper ones. */
export function takeNewtonStep(values: usize, size: i32, keepsSum: bool): void {
  const highest: f64 = keepsSum ? 2 : 1 - BOUND;
  // A bit for each variable that is held at a bound.
  let held = 0;
  for (let variable = 0; variable < size; variable++) {
    const value = entry(values, variable);
    if (value <= BOUND || value >= highest) held |= 1 << variable;
  }

  for (let round = 0; round < 4 * size + 4; round++) {
    let count = 0;
    for (let variable = 0; variable < size; variable++) {
      if ((held & (1 << variable)) === 0) store<i32>(FREE + (count++ << 2), variable);
    }
    const multiplier = findDirection(size, count, keepsSum);
    let length: f64 = 1;
    let blocking = -1;
    for (let place = 0; place < count; place++) {
      const move = entry(DIRECTION, place);
      const room = (move < 0 ? BOUND : highest) - entry(values, freeAt(place));
      if (abs(move) * length <= abs(room)) continue;
      length = abs(room / move);
      blocking = place;
    }
    for (let place = 0; place < count; place++) {
      const variable = freeAt(place);
      const move = length * entry(DIRECTION, place);
      const moved = min(highest, max(BOUND, entry(values, variable) + move));
      setEntry(values, variable, place === blocking ? (entry(DIRECTION, place) < 0 ? BOUND : highest) : moved);
      for (let other = 0; other < size; other++) {
        setEntry(SLOPES, other, entry(SLOPES, other) - move * entry(CURVATURES, variable * size + other));
      }
    }
    if (blocking >= 0) {
      held |= 1 << freeAt(blocking);
      continue;
    }

    let strongest = 1e-9;
    let released = -1;
    for (let variable = 0; variable < size; variable++) {
      const slope = entry(SLOPES, variable) - multiplier;
      const inward = entry(values, variable) <= BOUND ? slope : -slope;
      if ((held & (1 << variable)) === 0 || inward <= strongest) continue;
      strongest = inward;
      released = variable;
    }
    if (released < 0) return;
    held ^= 1 << released;
  }
}
