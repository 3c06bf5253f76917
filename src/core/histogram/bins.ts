/**
 * Edges that cover 0 to `most`, from one number (a width) or several (edges). Edges that leave an end uncovered get one
 * more bin there, so that no value goes uncounted.
 */
export function binEdges(widthOrEdges: readonly number[], most: number): number[] {
  const [width] = widthOrEdges;
  const inner =
    widthOrEdges.length > 1
      ? widthOrEdges.toSorted((a, b) => a - b)
      : Array.from({ length: Math.ceil(most / width) }, (_, bin) => Number((bin * width).toPrecision(12)));
  return [0, ...inner.filter((edge) => edge > 0 && edge < most), most];
}

/** Bins hold their lower edge; the last holds its upper one too. */
export function binOf(edges: readonly number[], value: number): number {
  let [low, high] = [0, edges.length - 2];
  while (low < high) {
    const middle = (low + high + 1) >>> 1;
    if (edges[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

export function addCounts(total: number[] | Float64Array, part: ArrayLike<number>): void {
  for (let index = 0; index < part.length; index++) total[index] += part[index];
}
