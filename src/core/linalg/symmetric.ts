/**
 * All eigenpairs of a symmetric matrix, by Householder's reflections and the implicit QL method. Every long loop runs
 * along a row, and a caller can show progress or cancel, which ml-matrix's solver does not allow for thousands of rows.
 */
import { addMultiple, dot, type Eigenpair } from './vectors.ts';

type OnProgress = (fraction: number) => void | Promise<void>;

/** Leaves in each row the unit vector of its reflection. `beside[i]` joins the entries i and i + 1 of the diagonal. */
async function tridiagonalise(rows: Float64Array[], onProgress?: OnProgress): Promise<[Float64Array, Float64Array]> {
  const size = rows.length;
  const [diagonal, beside] = [new Float64Array(size), new Float64Array(size)];
  for (let last = size - 1; last > 0; last--) {
    diagonal[last] = rows[last][last];
    const mirror = rows[last].subarray(0, last);
    beside[last - 1] = (mirror[last - 1] > 0 ? -1 : 1) * Math.sqrt(dot(mirror, mirror));
    mirror[last - 1] -= beside[last - 1];
    const length = Math.sqrt(dot(mirror, mirror));
    for (let at = 0; length > 0 && at < last; at++) mirror[at] /= length;
    const change = mirror.map((_, row) => 2 * dot(mirror, rows[row]));
    addMultiple(change, -dot(mirror, change), mirror);
    for (let row = 0; row < last; row++) reflectRow(rows[row], mirror, change, row);
    await onProgress?.((1 - (last / size) ** 3) / 3);
  }
  return [diagonal, beside];
}

function reflectRow(entries: Float64Array, mirror: Float64Array, change: Float64Array, row: number): void {
  const [first, second] = [mirror[row], change[row]];
  for (let at = 0; at < mirror.length; at++) entries[at] -= first * change[at] + second * mirror[at];
}

function rotate(first: Float64Array, second: Float64Array, cosine: number, sine: number): void {
  for (let at = 0; at < first.length; at++) {
    const one = first[at];
    const other = second[at];
    first[at] = cosine * one - sine * other;
    second[at] = sine * one + cosine * other;
  }
}

/** One step with Wilkinson's shift on the entries from `first` to `last`. */
function sweep(
  diagonal: Float64Array,
  beside: Float64Array,
  vectors: Float64Array[],
  first: number,
  last: number,
): void {
  const half = (diagonal[first + 1] - diagonal[first]) / (2 * beside[first]);
  let lead = diagonal[last] - diagonal[first] + beside[first] / (half + (half < 0 ? -1 : 1) * Math.hypot(half, 1));
  let [sine, cosine, moved] = [1, 1, 0];
  for (let at = last - 1; at >= first; at--) {
    const [bulge, rest] = [sine * beside[at], cosine * beside[at]];
    const length = Math.hypot(bulge, lead);
    beside[at + 1] = length;
    [sine, cosine] = length > 0 ? [bulge / length, lead / length] : [0, 1];
    const below = diagonal[at + 1] - moved;
    const turned = (diagonal[at] - below) * sine + 2 * cosine * rest;
    moved = sine * turned;
    diagonal[at + 1] = below + moved;
    lead = cosine * turned - rest;
    rotate(vectors[at], vectors[at + 1], cosine, sine);
  }
  diagonal[first] -= moved;
  [beside[first], beside[last]] = [lead, 0];
}

/** Highest first. The rows are overwritten. */
export async function allEigenpairs(rows: Float64Array[], onProgress?: OnProgress): Promise<Eigenpair[]> {
  const size = rows.length;
  const [diagonal, beside] = await tridiagonalise(rows, onProgress);
  diagonal[0] = rows[0][0];
  const mirrors = rows.map((row, length) => row.subarray(0, length));
  const vectors: Float64Array[] = [];
  for (let row = 0; row < size; row++) {
    const vector = new Float64Array(size).fill(1, row, row + 1);
    for (const mirror of mirrors.slice(row + 1))
      addMultiple(vector.subarray(0, mirror.length), -2 * dot(mirror, vector), mirror);
    vectors.push(vector);
    await onProgress?.((1 + row / size) / 3);
  }
  const negligible = Number.EPSILON * Math.sqrt(dot(diagonal, diagonal) + dot(beside, beside));
  for (let first = 0; first < size; first++) {
    while (Math.abs(beside[first]) > negligible) {
      let last = first + 1;
      while (Math.abs(beside[last]) > negligible) last++;
      sweep(diagonal, beside, vectors, first, last);
    }
    await onProgress?.((2 + first / size) / 3);
  }
  return vectors.map((vector, at) => ({ value: diagonal[at], vector })).sort((a, b) => b.value - a.value);
}
