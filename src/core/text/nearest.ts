/** Letters to add, drop, change or swap (optimal string alignment). */
function editDistance(one: string, other: string): number {
  const rows = [Array.from({ length: other.length + 1 }, (_, column) => column)];
  for (let row = 1; row <= one.length; row++) {
    const [above, own] = [rows[row - 1], [row]];
    for (let at = 1; at <= other.length; at++) {
      own[at] = Math.min(above[at] + 1, own[at - 1] + 1, above[at - 1] + Number(one[row - 1] !== other[at - 1]));
      if (row > 1 && at > 1 && one[row - 1] === other[at - 2] && one[row - 2] === other[at - 1])
        own[at] = Math.min(own[at], rows[row - 2][at - 2] + 1);
    }
    rows.push(own);
  }
  return rows[one.length][other.length];
}

/** The word that was most likely meant, if any is close. Letter case, hyphens and underscores do not count. */
export function nearestWord(typed: string, words: Iterable<string>): string | undefined {
  const bare = (word: string): string => word.toLowerCase().replace(/[-_ ]/g, '').slice(0, 100);
  let [nearest, least]: [string | undefined, number] = [undefined, Math.floor(bare(typed).length / 3) + 1];
  for (const word of words) {
    const distance = editDistance(bare(typed), bare(word));
    if (distance < least) [nearest, least] = [word, distance];
  }
  return nearest;
}

/** A sentence that starts with a space, or nothing. */
export function didYouMean(typed: string, words: Iterable<string>): string {
  const nearest = nearestWord(typed, words);
  return nearest === undefined ? '' : ` Did you mean ${nearest}?`;
}
