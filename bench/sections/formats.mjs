import { GATK_SNPS } from '../inputs/derived.mjs';
import { SHAPES } from '../inputs/shapes.mjs';
import { inTurns, OURS, peas } from '../measure.mjs';
import { prepare } from '../parts.mjs';

const { samples, snps } = SHAPES.main;
const INPUTS = [
  ['VCF, GT only', 'main.vcf', snps],
  ['PEAS text', 'main.txt', snps],
  ['VCF, GT:AD:DP:GQ:PL', 'gatk.vcf', GATK_SNPS],
];

export default {
  async formats({ row, rounds }) {
    for (const [title, input, snpCount] of INPUTS) {
      await prepare([input]);
      const { seconds, megabytes } = inTurns({ ours: peas(`stats ${input} --out ${OURS}`) }, rounds(true)).ours;
      const speed = Math.round((samples * snpCount) / seconds / 1e6);
      row({ '`stats` on': title, Seconds: seconds, 'Million genotypes a second': speed, MB: Math.round(megabytes) });
    }
  },
};
