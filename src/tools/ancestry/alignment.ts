/** Clusters have no order of their own, so those of two fits are matched by the samples' shares. */

/** For each row, its own column, with the least summed cost: the Hungarian method. There are no fewer columns. */
export function cheapestAssignment(costs: readonly (readonly number[])[]): number[] {
  const width = costs[0].length;
  const [rowPrices, columnPrices] = [costs.map(() => 0), new Array<number>(width + 1).fill(0)];
  // The search for each row starts from an extra column.
  const owners = new Array<number>(width + 1).fill(-1);
  for (let row = 0; row < costs.length; row++) {
    const [slack, from] = [new Array<number>(width).fill(Number.POSITIVE_INFINITY), new Array<number>(width)];
    const reached = new Set<number>();
    let column = width;
    for (owners[width] = row; owners[column] >= 0; ) {
      reached.add(column);
      let nearest = -1;
      for (let other = 0; other < width; other++) {
        if (reached.has(other)) continue;
        const cost = costs[owners[column]][other] - rowPrices[owners[column]] - columnPrices[other];
        if (cost < slack[other]) [slack[other], from[other]] = [cost, column];
        if (nearest < 0 || slack[other] < slack[nearest]) nearest = other;
      }
      const step = slack[nearest];
      for (const each of reached) {
        rowPrices[owners[each]] += step;
        columnPrices[each] -= step;
      }
      for (let other = 0; other < width; other++) if (!reached.has(other)) slack[other] -= step;
      column = nearest;
    }
    for (; column !== width; column = from[column]) owners[column] = owners[from[column]];
  }
  return costs.map((_, row) => owners.indexOf(row));
}

/** The columns of a matrix that lies row by row. */
export function columnsOf(matrix: Float64Array, width: number): Float64Array[] {
  return Array.from({ length: width }, (_, column) =>
    new Float64Array(matrix.length / width).map((_, row) => matrix[row * width + column]),
  );
}

/**
 * An order of `clusters`, which are columns of Q: first the match of each of `known`, by the least summed squared
 * difference, and then the others, by where among the samples they lie.
 */
export function matchingOrder(clusters: readonly Float64Array[], known: readonly Float64Array[]): number[] {
  const difference = (one: Float64Array, other: Float64Array): number =>
    one.reduce((sum, share, sample) => sum + (share - other[sample]) ** 2, 0);
  const costs = known.map((one) => clusters.map((other) => difference(one, other)));
  const matched = known.length > 0 ? cheapestAssignment(costs) : [];
  const centres = clusters.map(
    (shares) =>
      shares.reduce((sum, share, sample) => sum + share * sample, 0) / shares.reduce((sum, share) => sum + share),
  );
  const others = [...clusters.keys()].filter((cluster) => !matched.includes(cluster));
  return [...matched, ...others.sort((a, b) => centres[a] - centres[b])];
}

/** The most that any sample's share differs between two fits, once their clusters are matched. */
export function largestDifference(one: readonly Float64Array[], other: readonly Float64Array[]): number {
  const gaps = matchingOrder(other, one).map((match, cluster) =>
    other[match].reduce((most, share, sample) => Math.max(most, Math.abs(share - one[cluster][sample])), 0),
  );
  return Math.max(...gaps);
}
