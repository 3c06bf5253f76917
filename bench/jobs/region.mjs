// The shortest run is the same command on a file that holds only the region.
import { bytes } from '../agreement.mjs';
import { REGION } from '../inputs/binary.mjs';
import { OURS, PEER, peas } from '../measure.mjs';

const region = (title, input, index) => ({
  title: `\`stats --region\` of 100 kb, ${title}, against a file of only that`,
  target: 2,
  short: true,
  inputs: [input + index, 'few-region.vcf'],
  ours: peas(`stats ${input} --region ${REGION} --out ${OURS}`),
  peer: peas(`stats few-region.vcf --out ${PEER}`),
  check() {
    if (!bytes('ours.snps.tsv').equals(bytes('peer.snps.tsv'))) throw new Error('the tables of SNPs differ');
    return 'every byte';
  },
});

export default {
  'region-vcf': region('indexed vcf.gz, 60 × 500,000', 'few.vcf.gz', '.tbi'),
  'region-bcf': region('indexed BCF, 60 × 500,000', 'few.bcf', '.csi'),
};
