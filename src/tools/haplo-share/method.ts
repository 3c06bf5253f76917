/** Private and shared haplotypes, in the form in which Xu, Jin & Jin 2009 report them. */

/** The haplotypes that exactly these groups carry. */
export interface Pattern {
  groups: number[];
  types: number;
  /** In each of `groups`. */
  copies: number[];
}

/** By the groups of each pattern, joined with commas. */
export type Patterns = Map<string, Pattern>;

function addPattern(patterns: Patterns, key: string, part: Pattern): void {
  const known = patterns.get(key);
  if (!known) {
    patterns.set(key, { ...part, copies: [...part.copies] });
    return;
  }
  known.types += part.types;
  for (let index = 0; index < part.copies.length; index++) known.copies[index] += part.copies[index];
}

export function addPatterns(total: Patterns, part: Patterns): void {
  for (const [key, pattern] of part) addPattern(total, key, pattern);
}

/** Adds the kernel's rows: distinct haplotypes, then the copies in each group. */
export function addPatternCounts(patterns: Patterns, counts: Int32Array, groupCount: number): void {
  for (let row = 0; row < counts.length; row += groupCount + 1) {
    const pattern: Pattern = { groups: [], types: counts[row], copies: [] };
    for (let group = 0; group < groupCount; group++) {
      if (counts[row + 1 + group] === 0) continue;
      pattern.groups.push(group);
      pattern.copies.push(counts[row + 1 + group]);
    }
    addPattern(patterns, pattern.groups.join(), pattern);
  }
}

export interface Share {
  byType: number;
  byCopy: number;
}

/** What one group's haplotypes are shared with. Every share is NaN where the group has no haplotype. */
export interface Sharing {
  /** The mean number of its copies that were counted in a draw. */
  copies: number;
  private: Share;
  /** With each group; 1 with itself. */
  pairs: Share[];
  /** By the other groups that carry the haplotype: the patterns that occur, those with fewest groups first. */
  patterns: (Share & { others: number[] })[];
}

function compareGroupSets(a: readonly number[], b: readonly number[]): number {
  if (a.length !== b.length) return a.length - b.length;
  const differing = a.findIndex((group, index) => group !== b[index]);
  return differing < 0 ? 0 : a[differing] - b[differing];
}

/** The shares of the focal group's haplotypes, averaged over the draws in which it has any. */
export function sharingOf(draws: readonly Patterns[], focal: number, groupCount: number): Sharing {
  const shares = new Map<string, Sharing['patterns'][number]>();
  const owned = draws
    .map((patterns) => [...patterns].filter(([, { groups }]) => groups.includes(focal)))
    .filter((own) => own.length > 0);
  const copiesOf = ({ groups, copies }: Pattern): number => copies[groups.indexOf(focal)];
  let allCopies = 0;
  for (const own of owned) {
    const types = own.reduce((total, [, pattern]) => total + pattern.types, 0);
    const copies = own.reduce((total, [, pattern]) => total + copiesOf(pattern), 0);
    allCopies += copies;
    for (const [key, pattern] of own) {
      const share = shares.get(key) ?? {
        others: pattern.groups.filter((group) => group !== focal),
        byType: 0,
        byCopy: 0,
      };
      share.byType += pattern.types / types / owned.length;
      share.byCopy += copiesOf(pattern) / copies / owned.length;
      shares.set(key, share);
    }
  }

  const nothing = (): Share => (owned.length > 0 ? { byType: 0, byCopy: 0 } : { byType: NaN, byCopy: NaN });
  const patterns = [...shares.values()].sort((a, b) => compareGroupSets(a.others, b.others));
  const pairs = Array.from({ length: groupCount }, nothing);
  for (const { others, byType, byCopy } of patterns) {
    for (const group of [focal, ...others]) {
      pairs[group].byType += byType;
      pairs[group].byCopy += byCopy;
    }
  }
  return { copies: allCopies / draws.length, private: shares.get(String(focal)) ?? nothing(), pairs, patterns };
}
