import { sameBed } from '../agreement.mjs';
import { OURS, PEER, peas, plink2 } from '../measure.mjs';

export default {
  extract: {
    title: '`convert --extract`, 1,000,000 IDs, 60 × 3,000,000',
    target: 1.5,
    inputs: ['narrow.ids'],
    ours: peas(`convert narrow.bed --extract narrow.ids --to bed --out ${OURS}`),
    peer: plink2(`--bfile narrow --extract narrow.ids --make-bed --out ${PEER}`),
    check: sameBed,
  },
};
