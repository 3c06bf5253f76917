// @ts-nocheck: AssemblyScript
// Neighbour-joining (Saitou & Nei 1987) on a lower triangle of f64.
//
// With u(i) the sum of i's distances over n - 2, each step joins the pair with the lowest d(i,j) - u(j) - u(i).
// Searching all pairs at every step takes n³. Instead each row keeps a floor under its lowest d(i,j) - u(j), which
// sinks by the most that any u has risen, and only rows whose floor could beat the best pair so far are searched.
// The pair found is the one that a full search finds: the lowest, then the first by row and by column.
import { FLOORS, MEANS, NODES, SUMS } from './neighbour-joining.layout.as';

let triangle: usize = 0;
/** For each cluster an f64: the sum of its distances, its u, and the floor of its row. */
let sums: usize = 0;
let means: usize = 0;
let floors: usize = 0;
/** For each cluster an i32: its node in the tree. */
let nodes: usize = 0;
let parents: usize = 0;
let lengths: usize = 0;

/** Floors sink by this share of the largest u besides, which is far more than rounding can move them. */
const ROUNDING_MARGIN = 1e-13;

function get(array: usize, index: usize): f64 {
  return load<f64>(array + (index << 3));
}

function put(array: usize, index: usize, value: f64): void {
  store<f64>(array + (index << 3), value);
}

function rowAt(row: usize): usize {
  return triangle + ((row * (row - 1)) << 2);
}

function cellAt(first: usize, second: usize): usize {
  return first > second ? rowAt(first) + (second << 3) : rowAt(second) + (first << 3);
}

function lowerFloor(row: usize, value: f64): void {
  if (value < get(floors, row)) put(floors, row, value);
}

/** Raises a row's floor to its true lowest value, and returns that. */
function searchRow(row: usize): f64 {
  const cells = rowAt(row);
  const u = means;
  let even = f64x2.splat(Infinity);
  let odd = even;
  let at: usize = 0;
  for (; at + 32 <= row << 3; at += 32) {
    even = f64x2.pmin(even, f64x2.sub(v128.load(cells + at), v128.load(u + at)));
    odd = f64x2.pmin(odd, f64x2.sub(v128.load(cells + at, 16), v128.load(u + at, 16)));
  }
  even = f64x2.pmin(even, odd);
  let lowest = min(f64x2.extract_lane(even, 0), f64x2.extract_lane(even, 1));
  for (; at < row << 3; at += 8) lowest = min(lowest, load<f64>(cells + at) - load<f64>(u + at));
  put(floors, row, lowest);
  return lowest;
}

function mostPromisingRow(count: usize): usize {
  let bestRow: usize = 1;
  let best: f64 = Infinity;
  for (let row: usize = 1; row < count; row++) {
    const bound = get(floors, row) - get(means, row);
    if (bound < best) {
      best = bound;
      bestRow = row;
    }
  }
  return bestRow;
}

function rowToJoin(count: usize): usize {
  let bestRow = mostPromisingRow(count);
  let best = searchRow(bestRow) - get(means, bestRow);
  for (let row: usize = 1; row < count; row++) {
    const bound = get(floors, row) - get(means, row);
    if (bound > best || (bound === best && row >= bestRow)) continue;
    const lowest = searchRow(row) - get(means, row);
    if (lowest < best || (lowest === best && row < bestRow)) {
      best = lowest;
      bestRow = row;
    }
  }
  return bestRow;
}

/** For a row that has just been searched. */
function columnToJoin(row: usize): usize {
  let column: usize = 0;
  while (column + 1 < row && get(rowAt(row), column) - get(means, column) !== get(floors, row)) column++;
  return column;
}

function attach(cluster: usize, parent: i32, length: f64): void {
  const node = <usize>load<i32>(nodes + (cluster << 2));
  store<i32>(parents + (node << 2), parent);
  put(lengths, node, length);
}

/** Puts the distances of the union of two clusters in the place of `kept`, and returns how far the floors must sink. */
function mergeClusters(kept: usize, gone: usize, count: usize): f64 {
  const between = load<f64>(cellAt(kept, gone));
  const scale = 1 / <f64>(count - 3);
  let total: f64 = 0;
  let rise: f64 = -Infinity;
  let largest: f64 = 0;
  for (let other: usize = 0; other < count; other++) {
    if (other === kept || other === gone) continue;
    const cell = cellAt(kept, other);
    const both = load<f64>(cell) + load<f64>(cellAt(gone, other));
    const merged = (both - between) * 0.5;
    const sum = get(sums, other) - both + merged;
    const mean = sum * scale;
    if (mean - get(means, other) > rise) rise = mean - get(means, other);
    if (abs(mean) > largest) largest = abs(mean);
    store<f64>(cell, merged);
    put(sums, other, sum);
    put(means, other, mean);
    total += merged;
  }
  put(sums, kept, total);
  put(means, kept, total * scale);
  return rise + largest * ROUNDING_MARGIN;
}

/** Keeps the triangle compact: the last cluster takes the place that has come free. */
function moveLast(last: usize, free: usize): void {
  const cells = rowAt(last);
  const mean = get(means, last);
  memory.copy(rowAt(free), cells, free << 3);
  for (let row = free + 1; row < last; row++) {
    put(rowAt(row), free, get(cells, row));
    lowerFloor(row, get(cells, row) - mean);
  }
  put(sums, free, get(sums, last));
  put(means, free, mean);
  put(floors, free, get(floors, last));
  store<i32>(nodes + (free << 2), load<i32>(nodes + (last << 2)));
}

/** Joins two of `count` clusters, four or more, under a new node. */
export function joinOnePair(count: usize, parent: i32): void {
  const gone = rowToJoin(count);
  const kept = columnToJoin(gone);
  const between = load<f64>(cellAt(kept, gone));
  const keptLength = (between + get(means, kept) - get(means, gone)) * 0.5;
  attach(kept, parent, keptLength);
  attach(gone, parent, between - keptLength);
  store<i32>(nodes + (kept << 2), parent);

  const sinking = mergeClusters(kept, gone, count);
  const last = count - 1;
  for (let row: usize = 1; row < count; row++) put(floors, row, get(floors, row) - sinking);
  if (gone < last) moveLast(last, gone);
  for (let row = kept + 1; row < last; row++) lowerFloor(row, get(rowAt(row), kept) - get(means, kept));
  searchRow(kept);
}

function addToSums(row: usize): void {
  let total: f64 = 0;
  for (let column: usize = 0; column < row; column++) {
    const distance = get(rowAt(row), column);
    put(sums, column, get(sums, column) + distance);
    total += distance;
  }
  put(sums, row, total);
}

/** The joins will use up the triangle, and give each node a parent and a length. */
export function startJoining(distances: usize, size: usize, work: usize, toParents: usize, toLengths: usize): void {
  triangle = distances;
  sums = work + size * SUMS;
  means = work + size * MEANS;
  floors = work + size * FLOORS;
  nodes = work + size * NODES;
  parents = toParents;
  lengths = toLengths;
  for (let tip: usize = 0; tip < size; tip++) addToSums(tip);
  for (let tip: usize = 0; tip < size; tip++) {
    put(means, tip, get(sums, tip) / <f64>(size - 2));
    store<i32>(nodes + (tip << 2), <i32>tip);
    searchRow(tip);
  }
}

export function joinLastThree(node: i32): void {
  for (let cluster: usize = 0; cluster < 3; cluster++) {
    const next = (cluster + 1) % 3;
    const third = (cluster + 2) % 3;
    const ways = load<f64>(cellAt(cluster, next)) + load<f64>(cellAt(cluster, third));
    attach(cluster, node, (ways - load<f64>(cellAt(next, third))) * 0.5);
  }
}
