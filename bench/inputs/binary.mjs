// The same simulated genotypes as vcf.gz, BCF and .pgen, written by bcftools and PLINK 2.
import { measure, OUT, shell } from '../measure.mjs';

/** A file is there only once it is whole. */
const made = (script, name, endings) =>
  measure(shell(`${script} && for ending in ${endings}; do mv ${OUT}/part.$ending ${name}.$ending; done`));
const plink2 = (flags) => `plink2 ${flags} --threads 2 --memory 2000 --out ${OUT}/part`;
const GATK_FIELDS = { AD: 'R', DP: 1, GQ: 1, PL: 'G' };

const bcf = (name, edit = 'cat') => [
  [`${name}.vcf.gz`],
  () => made(`bgzip -dc ${name}.vcf.gz | ${edit} | bcftools view -Ob -o ${OUT}/part.bcf`, name, 'bcf'),
];
const pgen = (name) => [
  [`${name}.vcf.gz`],
  () => made(plink2(`--vcf ${name}.vcf.gz --make-pgen`), name, 'psam pvar pgen'),
];
const declarations = Object.entries(GATK_FIELDS)
  .map(([id, number]) => `-e '1a ##FORMAT=<ID=${id},Number=${number},Type=Integer,Description="">'`)
  .join(' ');

export const REGION = '2:100000000-100100000';
const indexed = (name, ending, index) => [
  [`${name}.${ending}`],
  () =>
    made(`bcftools index --${index} -o ${OUT}/part.${ending}.${index} ${name}.${ending}`, name, `${ending}.${index}`),
];

export default {
  'few.vcf.gz.tbi': indexed('few', 'vcf.gz', 'tbi'),
  'few.bcf.csi': indexed('few', 'bcf', 'csi'),
  'few-region.vcf': [
    ['few.vcf.gz.tbi'],
    () => made(`tabix -h few.vcf.gz ${REGION} > ${OUT}/part.vcf`, 'few-region', 'vcf'),
  ],
  'wide.vcf.gz': [
    ['main.bed'],
    () => made(plink2('--bfile main --thin-count 30000 --seed 1 --export vcf bgz id-paste=iid'), 'wide', 'vcf.gz'),
  ],
  'few.vcf.gz': [['few.vcf'], () => made(`bgzip -@2 -c few.vcf > ${OUT}/part.vcf.gz`, 'few', 'vcf.gz')],
  'wide.bcf': bcf('wide'),
  'few.bcf': bcf('few'),
  'few-gatk.bcf': bcf('few-gatk', `sed ${declarations}`),
  'wide.pgen': pgen('wide'),
  'few.pgen': pgen('few'),
};
