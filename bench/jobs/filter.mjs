import { agree, counted, sameBed, table } from '../agreement.mjs';
import { OURS, PEER, peas, plink2 } from '../measure.mjs';

const FILTERS = '--geno 0.015 --maf 0.05 --hwe 1e-20';

const filtering = (input) => ({
  inputs: [`${input}.bed`],
  ours: peas(`filter ${input}.bed ${FILTERS} --out ${OURS}`),
  peer: plink2(`--bfile ${input} ${FILTERS} --make-bed --out ${PEER}`),
  check: sameBed,
});

/** Reading GQ and AD races our own `stats`, which passes over them. No GQ of these files is below 20. */
const withReads = (input, title) => ({
  title: `\`filter --min-gq --paralogs\`, ${title}, against our own \`stats\``,
  target: 2,
  inputs: [input],
  ours: peas(`filter ${input} --min-gq 20 --paralogs --to bed --out ${OURS}`),
  peer: peas(`stats ${input} --out ${PEER}`),
  check() {
    const ours = table('ours.filter.tsv');
    agree('heterozygous share', ours.column('het'), table('peer.snps.tsv').column('obs_het'), 6);
    return `${counted(ours.length)} SNPs`;
  },
});

export default {
  filter: { title: '`filter`, .bed to .bed', target: 2, short: true, ...filtering('main') },
  'filter-long': { title: '`filter`, 1,000,000 SNPs', target: 1, ...filtering('long') },
  'filter-narrow': { title: '`filter`, 60 × 3,000,000', target: 1.5, ...filtering('narrow') },
  'filter-gatk': withReads('few-gatk.vcf.gz', 'BGZF with GT:AD:DP:GQ:PL'),
  'filter-gatk-bcf': withReads('few-gatk.bcf', 'the same as BCF'),
};
