/** The population branch statistic (Yi et al. 2010): the length of one branch of the tree of three populations. */

/** A window of fixed differences would be infinitely far. */
const MOST_FST = 0.99999;

function branchLength(fst: number): number {
  return -Math.log(1 - Math.min(MOST_FST, Math.max(0, fst)));
}

/** From Hudson's FST of the pairs AB, AC and BC, the PBS of A (0), B (1) or C (2). NaN where any FST is. */
export function pbsOf(fsts: readonly number[], population: number): number {
  const [ab, ac, bc] = fsts.map(branchLength);
  return [ab + ac - bc, ab + bc - ac, ac + bc - ab][population] / 2;
}
