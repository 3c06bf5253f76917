// BCF and .pgen race our own reading of the same data as vcf.gz.
import { bytes } from '../agreement.mjs';
import { OURS, PEER, peas } from '../measure.mjs';

const againstVcf = (name, ending, title) => ({
  title: `\`stats\`, ${title}, against our own vcf.gz`,
  target: 1,
  inputs: [`${name}.${ending}`],
  ours: peas(`stats ${name}.${ending} --out ${OURS}`),
  peer: peas(`stats ${name}.vcf.gz --out ${PEER}`),
  check() {
    if (!bytes('ours.snps.tsv').equals(bytes('peer.snps.tsv'))) throw new Error('the tables of SNPs differ');
    return 'every byte';
  },
});

export default {
  'bcf-wide': againstVcf('wide', 'bcf', 'BCF, 2,500 × 30,000'),
  'bcf-few': againstVcf('few', 'bcf', 'BCF, 60 × 500,000'),
  'bcf-gatk': againstVcf('few-gatk', 'bcf', 'BCF with GT:AD:DP:GQ:PL, 60 × 400,000'),
  'pgen-wide': againstVcf('wide', 'pgen', '.pgen, 2,500 × 30,000'),
  'pgen-few': againstVcf('few', 'pgen', '.pgen, 60 × 500,000'),
};
