/** Shortest paths on a grid of longitude and latitude, by Dijkstra's method over 16 neighbours. */
import type { Point } from './plane.ts';

/** A cell is judged by this many points each way, so a strait stays open, and an isthmus shut, down to a quarter of it. */
export const FINE = 4;
/** Closed cells round the grid, as far as a step reaches. */
const RIM = 2;
const STEPS = [-2, -1, 0, 1, 2]
  .flatMap((down) => [-2, -1, 0, 1, 2].map((across) => [across, down]))
  .filter(([across, down]) => Math.abs(across) === 1 || Math.abs(down) === 1)
  .sort(([x1, y1], [x2, y2]) => Math.atan2(y1, x1) - Math.atan2(y2, x2));
/** In the open a shortest path hardly turns, so only the five steps most like the last one need be tried. */
const ONWARD = Uint16Array.from(STEPS, (_, step) => (0xc007c007 >>> (16 - step)) & 0xffff);
const ALL = 0xffff;

/** Of a cell's 16 points, a bit each and row by row: the largest set of open ones that hang together. */
function largestPatch(points: number): number {
  let [largest, most] = [0, 0];
  for (let rest = points; rest !== 0; ) {
    let patch = rest & -rest;
    for (let before = 0; patch !== before; ) {
      before = patch;
      patch = (patch | ((patch & 0x7777) << 1) | ((patch & 0xeeee) >> 1) | (patch << 4) | (patch >> 4)) & rest;
    }
    let size = 0;
    for (let bits = patch; bits !== 0; bits &= bits - 1) size++;
    if (size > most) [largest, most] = [patch, size];
    rest &= ~patch;
  }
  return largest;
}

export class RouteGrid {
  /** For each cell, the number of the open area that it is part of; 0 if it is closed. */
  readonly areas: Int32Array;
  readonly width: number;
  private readonly rows: number;
  /** A bit for each step that can be taken from a cell. */
  private readonly moves: Uint16Array;
  private readonly offsets: Int32Array;
  /** The length of each step from each row. */
  private readonly lengths: Float64Array;
  /** The cell itself, or round the world the one that a cell of the rim stands for. */
  private readonly same: Int32Array;
  private readonly km: Float64Array;
  private readonly before: Int32Array;
  /** The steps that are still to be tried from a cell. */
  private readonly untried: Uint16Array;

  /** `open` has FINE × FINE points for each cell. `stepKm` measures from a row, so many cells across and down. */
  constructor(
    open: Uint8Array,
    [columns, rows]: Point,
    wraps: boolean,
    stepKm: (row: number, across: number, down: number) => number,
  ) {
    const width = columns + 2 * RIM;
    const size = width * (rows + 2 * RIM);
    [this.width, this.rows] = [width, rows];
    this.offsets = Int32Array.from(STEPS, ([across, down]) => down * width + across);
    this.lengths = Float64Array.from({ length: (rows + RIM) * 16 }, (_, at) =>
      stepKm(Math.max(0, (at >> 4) - RIM), STEPS[at & 15][0], STEPS[at & 15][1]),
    );
    this.same = new Int32Array(size);
    this.moves = new Uint16Array(size);
    this.areas = new Int32Array(size);
    this.km = new Float64Array(size);
    this.before = new Int32Array(size);
    this.untried = new Uint16Array(size);
    const patches = new Uint16Array(size);
    for (let row = 0; row < rows; row++) this.readRow(open, row, wraps, patches);
    const sides = new Uint8Array(size);
    for (let cell = 0; cell < size - width; cell++) {
      const points = patches[cell];
      sides[cell] =
        ((points >> 3) & patches[cell + 1] & 0x1111 ? 1 : 0) | ((points >> 12) & patches[cell + width] ? 2 : 0);
    }
    for (let step = 0; step < 16; step++) this.allow(step, sides);
    for (let row = 0, area = 0; row < rows; row++) {
      for (let cell = this.cellAt(0, row), end = cell + columns; cell < end; cell++)
        if (patches[cell] !== 0 && this.areas[cell] === 0) this.flood(cell, ++area);
    }
  }

  cellAt(column: number, row: number): number {
    return (row + RIM) * this.width + column + RIM;
  }

  /** The column and row of a cell's middle. */
  middleOf(cell: number): Point {
    return [(cell % this.width) - RIM + 0.5, Math.floor(cell / this.width) - RIM + 0.5];
  }

  private readRow(open: Uint8Array, row: number, wraps: boolean, patches: Uint16Array): void {
    const columns = this.width - 2 * RIM;
    for (let column = wraps ? -RIM : 0; column < columns + (wraps ? RIM : 0); column++) {
      const own = (column + columns) % columns;
      const first = (row * FINE * columns + own) * FINE;
      let points = 0;
      for (let at = 0; at < 16; at++) points |= open[first + (at >> 2) * FINE * columns + (at & 3)] << at;
      patches[this.cellAt(column, row)] = points === 0 || points === 0xffff ? points : largestPatch(points);
      this.same[this.cellAt(column, row)] = this.cellAt(own, row);
    }
  }

  /** A step needs an open way through each side that it crosses, and a diagonal through all four that meet there. */
  private allow(step: number, sides: Uint8Array): void {
    const { width, moves } = this;
    const [across, down] = STEPS[step];
    const [x, y] = [Math.sign(across), Math.sign(down) * width];
    let ways = [[x + y]];
    if (Math.abs(across) === 2) ways = [[x, y, x]];
    else if (Math.abs(down) === 2) ways = [[y, x, y]];
    else if (x !== 0 && y !== 0)
      ways = [
        [x, y],
        [y, x],
      ];
    // Each side is kept with the cell to its left or above it.
    const crossed = ways.flatMap((way) => {
      let at = 0;
      return way.map((move) => {
        at += move;
        return [Math.min(at, at - move), Math.abs(move) === 1 ? 1 : 2];
      });
    });
    const [[a, bitA], [b, bitB], [c, bitC], [d, bitD]] = [0, 1, 2, 3].map((at) => crossed[at % crossed.length]);
    for (let cell = this.cellAt(0, 0), end = this.cellAt(-2 * RIM, this.rows); cell < end; cell++) {
      if (sides[cell + a] & bitA && sides[cell + b] & bitB && sides[cell + c] & bitC && sides[cell + d] & bitD)
        moves[cell] |= 1 << step;
    }
  }

  private flood(start: number, area: number): void {
    const { areas, moves, offsets, same, before: waiting } = this;
    areas[start] = area;
    waiting[0] = start;
    for (let count = 1; count > 0; ) {
      const cell = waiting[--count];
      for (let bits = moves[cell]; bits !== 0; bits &= bits - 1) {
        const next = same[cell + offsets[31 - Math.clz32(bits & -bits)]];
        if (areas[next] !== 0) continue;
        areas[next] = area;
        waiting[count++] = next;
      }
    }
  }

  private settle(cell: number, buckets: number[][], perKm: number): void {
    const { km, offsets, lengths, same, before, moves, untried } = this;
    const first = ((cell / this.width) | 0) << 4;
    const here = km[cell];
    const steps = untried[cell];
    untried[cell] = 0;
    for (let bits = steps; bits !== 0; bits &= bits - 1) {
      const step = 31 - Math.clz32(bits & -bits);
      const next = same[cell + offsets[step]];
      const there = here + lengths[first + step];
      if (there >= km[next] - 1e-9) continue;
      km[next] = there;
      before[next] = cell;
      untried[next] = (moves[cell] & moves[next]) === ALL ? ONWARD[step] : moves[next];
      buckets[(there * perKm) & (buckets.length - 1)].push(next);
    }
  }

  /** The km to each target; infinite where there is no way. `pathTo` then gives the ways. */
  distancesFrom(start: number, targets: readonly number[]): number[] {
    const { km, untried, areas, lengths } = this;
    km.fill(Infinity)[start] = 0;
    untried.fill(0)[start] = this.moves[start];
    this.before[start] = -1;
    // Dial's queue: no step is shorter than a bucket is wide, so the order within one does not matter.
    const perKm = 1 / lengths.reduce((least, length) => Math.min(least, length));
    const count = 2 ** Math.ceil(Math.log2(lengths.reduce((most, length) => Math.max(most, length)) * perKm + 2));
    const buckets = Array.from({ length: count }, (_, at) => (at === 0 ? [start] : []));
    const waiting = targets.filter((target) => areas[target] === areas[start]);
    for (let at = 0; waiting.length > 0; at++) {
      const bucket = buckets[at % count];
      while (bucket.length > 0) {
        const cell = bucket.pop() as number;
        if (untried[cell] !== 0) this.settle(cell, buckets, perKm);
      }
      while (km[waiting[waiting.length - 1]] * perKm < at + 1) waiting.pop();
    }
    return targets.map((target) => km[target]);
  }

  pathTo(target: number): Point[] {
    const path: Point[] = [];
    for (let cell = target; cell >= 0; cell = this.before[cell]) path.push(this.middleOf(cell));
    return path;
  }
}
