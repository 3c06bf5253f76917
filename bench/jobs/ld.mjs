import { counted, table } from '../agreement.mjs';
import { OURS, PEER, peas, plink1 } from '../measure.mjs';

/** Where the likelihood has two equal maxima, or r² rounds to the threshold, a few pairs may differ. */
function linkage() {
  const byPair = (rows, first, second, r2) => {
    const [firsts, seconds] = [rows.column(first), rows.column(second)];
    return new Map(rows.column(r2).map((value, row) => [`${firsts[row]} ${seconds[row]}`, value]));
  };
  const ours = byPair(table('ours.ld-pairs.tsv'), 'snp1', 'snp2', 'r2');
  const theirs = byPair(table('peer.ld'), 'SNP_A', 'SNP_B', 'R2');
  const differing = [...new Set([...ours.keys(), ...theirs.keys()])].filter(
    (pair) => !(Math.abs(ours.get(pair) - theirs.get(pair)) < 1e-5),
  );
  if (theirs.size === 0 || differing.length > theirs.size / 10_000)
    throw new Error(`${differing.length} of ${theirs.size} pairs differ`);
  return `${counted(theirs.size)} pairs${differing.length > 0 ? `, of which ${differing.length} differ` : ''}`;
}

export default {
  ld: {
    title: '`ld --pairs`',
    target: 0.8,
    inputs: ['main.bed'],
    ours: peas(`ld main.bed --pairs --min-r2 0.2 --max-kb 200 --maf 0.05 --out ${OURS}`),
    peer: plink1(
      `--bfile main --maf 0.05 --r2 dprime --ld-window-kb 200 --ld-window 99999 --ld-window-r2 0.2 --out ${PEER}`,
    ),
    check: linkage,
  },
};
