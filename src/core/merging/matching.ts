/** Finds the rows of different inputs that stand for one locus. */
import { reconcile } from './alleles.ts';
import { type RowIndex, RowSets } from './row-index.ts';

export type MatchBy = 'id' | 'pos' | 'both';

/** Among rows with one key, this many candidates are compared, so that a key on every row costs no quadratic time. */
const MOST_CANDIDATES = 32;

export function rowsById(index: RowIndex, among: (row: number) => boolean = () => true): RowSets {
  return RowSets.by(
    index.count,
    (row) => index.isNamed(row) && among(row),
    (row) => index.idHash(row),
    (a, b) => index.sameId(a, b),
  );
}

export function rowsBySite(index: RowIndex): RowSets {
  return RowSets.by(
    index.count,
    (row) => index.positions[row] > 0,
    (row) => index.siteHash(row),
    (a, b) => index.sameSite(a, b),
  );
}

/** Whether the two rows are equal in all that both of them give. */
function agree(index: RowIndex, a: number, b: number): boolean {
  const sameId = !index.isNamed(a) || !index.isNamed(b) || index.shareId(a, b);
  return sameId && (index.positions[a] === 0 || index.positions[b] === 0 || index.sameSite(a, b));
}

/** How well a row would suit a locus, from 0 (best) to `WORST_FIT`. */
function misfit(index: RowIndex, locus: readonly number[], row: number): number {
  const [head] = locus;
  const agreement = reconcile([index.alleleRow(head), index.alleleRow(row)]);
  if (!agreement) return WORST_FIT;
  if (agreement.guessedStrand) return 3;
  if (!agree(index, head, row) || index.isNamed(head) !== index.isNamed(row)) return 2;
  return agreement.changes[1] === 0 ? 0 : 1;
}
const WORST_FIT = 4;

/**
 * Deals rows with one key into loci that have at most one row of each input. Where a key repeats, as at a split
 * multiallelic site, the best fits are paired first, and equal ones in their order.
 */
function pairUp(index: RowIndex, rows: readonly number[], allowed: (a: number, b: number) => boolean): number[][] {
  const follows = (row: number, at: number): boolean =>
    at === 0 ||
    (index.inputs[row] !== index.inputs[rows[at - 1]] && index.sameId(rows[0], row) && index.sameSite(rows[0], row));
  // By far the commonest case: once in each file, under one ID and position.
  if (rows.every(follows)) return [[...rows]];
  const loci: number[][] = [];
  for (let start = 0, end = 0; start < rows.length; start = end) {
    while (end < rows.length && index.inputs[rows[end]] === index.inputs[rows[start]]) end++;
    let waiting = rows.slice(start, end);
    const open = loci.toReversed();
    const noChoice = waiting.length === 1 && open.length <= 1;
    for (let limit = noChoice ? WORST_FIT : 0; limit <= WORST_FIT && open.length > 0; limit++) {
      waiting = waiting.filter((row) => {
        for (let at = open.length - 1; at >= Math.max(0, open.length - MOST_CANDIDATES); at--) {
          if (!open[at].every((member) => allowed(member, row))) continue;
          if (limit < WORST_FIT && misfit(index, open[at], row) > limit) continue;
          open.splice(at, 1)[0].push(row);
          return false;
        }
        return true;
      });
    }
    for (const row of waiting) loci.push([row]);
  }
  return loci;
}

/** The loci, as sets of rows. A row that lacks the key that is asked for falls back on the other, except for `pos`. */
export function matchRows(index: RowIndex, match: MatchBy, bySite: RowSets): RowSets {
  const loci = new RowSets(index.count);
  const allowed = (a: number, b: number): boolean => match !== 'both' || agree(index, a, b);
  const paired = new Uint8Array(index.count);
  const pair = (rows: readonly number[], may: typeof allowed): void => {
    for (const locus of pairUp(index, rows, may)) {
      for (let at = 1; at < locus.length; at++) {
        loci.link(locus[at - 1], locus[at]);
        paired[locus[at - 1]] = paired[locus[at]] = 1;
      }
    }
  };

  if (match === 'id' || (match === 'both' && index.positions.includes(0))) {
    rowsById(index).forEachShared((rows) => {
      if (match === 'id' || rows.some((row) => index.positions[row] === 0)) pair(rows, allowed);
    });
  }
  const allowedAtSite = match === 'pos' ? allowed : (a: number, b: number): boolean => agree(index, a, b);
  bySite.forEachShared((rows) =>
    pair(
      rows.filter((row) => !paired[row]),
      allowedAtSite,
    ),
  );
  return loci;
}
