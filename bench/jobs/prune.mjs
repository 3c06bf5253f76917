import { counted, rowsOf } from '../agreement.mjs';
import { measure, OURS, PEER, peas, plink2 } from '../measure.mjs';

const PRUNING = '--indep-pairwise 200kb 1 0.2';

/** The two take the SNPs in different orders and so keep different ones, but PLINK must find nothing to drop in ours. */
function nothingLeftToPrune() {
  const theirs = rowsOf('peer.prune.in').length;
  measure(plink2(`--bfile ${OURS} ${PRUNING} --out ${PEER}-again`));
  const [kept, stayed] = [rowsOf('ours.bim').length, rowsOf('peer-again.prune.in').length];
  // PLINK also drops what does not vary.
  if (stayed < 0.999 * kept || kept < 0.9 * theirs) throw new Error(`we keep ${kept}, of which PLINK keeps ${stayed}`);
  return `${counted(stayed)} of our ${counted(kept)} SNPs are unlinked for PLINK, which keeps ${counted(theirs)}`;
}

export default {
  prune: {
    title: '`prune`',
    target: 0.7,
    inputs: ['main.bed'],
    ours: peas(`prune main.bed --window-kb 200 --r2 0.2 --out ${OURS}`),
    peer: plink2(`--bfile main ${PRUNING} --out ${PEER}`),
    check: nothingLeftToPrune,
  },
};
