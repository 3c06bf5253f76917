import { sameBed } from '../agreement.mjs';
import { OURS, PEER, peas, plink2 } from '../measure.mjs';

const FILTERS = '--geno 0.015 --maf 0.05 --hwe 1e-20';

const filtering = (input) => ({
  inputs: [`${input}.bed`],
  ours: peas(`filter ${input}.bed ${FILTERS} --out ${OURS}`),
  peer: plink2(`--bfile ${input} ${FILTERS} --make-bed --out ${PEER}`),
  check: sameBed,
});

export default {
  filter: { title: '`filter`, .bed to .bed', target: 2, short: true, ...filtering('main') },
  'filter-long': { title: '`filter`, 1,000,000 SNPs', target: 1, ...filtering('long') },
  'filter-narrow': { title: '`filter`, 60 × 3,000,000', target: 1.5, ...filtering('narrow') },
};
