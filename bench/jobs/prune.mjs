import { counted, rowsOf, table } from '../agreement.mjs';
import { measure, OURS, PEER, peas, plink2 } from '../measure.mjs';

const PRUNING = '--indep-pairwise 200kb 1 0.2';

/** The two take the SNPs in different orders and so keep different ones, but PLINK must find nothing to drop in ours. */
function nothingLeftToPrune() {
  const theirs = rowsOf('peer.prune.in').length;
  measure(plink2(`--bfile ${OURS} ${PRUNING} --freq --out ${PEER}-again`));
  // PLINK also drops what does not vary.
  const varying = table('peer-again.afreq')
    .column('ALT_FREQS')
    .filter((frequency) => frequency > 0 && frequency < 1).length;
  const stayed = rowsOf('peer-again.prune.in').length;
  if (stayed !== varying || varying < theirs)
    throw new Error(`we keep ${varying} that vary, of which PLINK keeps ${stayed}`);
  return `our ${counted(varying)} SNPs are unlinked for PLINK, which keeps ${counted(theirs)}`;
}

const prune = (name) => ({
  inputs: [`${name}.bed`],
  ours: peas(`prune ${name}.bed --window-kb 200 --r2 0.2 --out ${OURS}`),
  peer: plink2(`--bfile ${name} ${PRUNING} --out ${PEER}`),
  check: nothingLeftToPrune,
});

export default {
  prune: { title: '`prune`', target: 0.7, ...prune('main') },
  'prune-dense': { title: '`prune`, 20,000 SNPs in 100 kb', ...prune('dense') },
};
