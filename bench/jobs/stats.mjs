import { agree, counted, table } from '../agreement.mjs';
import { OURS, PEER, peas, plink1, plink2 } from '../measure.mjs';

function statsWithPlink1() {
  const ours = table('ours.snps.tsv');
  agree('MAF', ours.column('maf'), table('peer.frq').column('MAF'), 4);
  agree('HWE p-value', ours.column('p_exact'), table('peer.hwe').column('P'), 4);
  agree('missing share of SNP', ours.column('missing'), table('peer.lmiss').column('F_MISS'), 4);
  agree(
    'missing share of sample',
    table('ours.samples.tsv').column('missing'),
    table('peer.imiss').column('F_MISS'),
    4,
  );
  return `${counted(ours.length)} SNPs`;
}

function statsWithPlink2() {
  const ours = table('ours.snps.tsv');
  agree('frequency', ours.column('a2_freq'), table('peer.afreq').column('ALT_FREQS'), 6);
  agree('HWE p-value', ours.column('p_exact'), table('peer.hardy').column('P'), 6);
  agree('heterozygotes', ours.column('H'), table('peer.gcount').column('HET_REF_ALT_CTS'), 9);
  agree(
    'missing share of sample',
    table('ours.samples.tsv').column('missing'),
    table('peer.smiss').column('F_MISS'),
    6,
  );
  return `${counted(ours.length)} SNPs`;
}

const against1 = (input) => ({
  inputs: [input],
  ours: peas(`stats ${input} --out ${OURS}`),
  peer: plink1(`--vcf ${input} --freq --hardy --missing --out ${PEER}`),
  check: statsWithPlink1,
});

const against2 = (input) => ({
  inputs: [input],
  ours: peas(`stats ${input} --out ${OURS}`),
  peer: plink2(
    `${input.endsWith('.bed') ? `--bfile ${input.slice(0, -4)}` : `--vcf ${input}`} --freq --hardy --missing --geno-counts --out ${PEER}`,
  ),
  check: statsWithPlink2,
});

export default {
  'stats-vcf': { title: '`stats`, 1 GB VCF', target: 1, ...against1('main.vcf') },
  'stats-bgzf': { title: '`stats`, BGZF VCF', target: 0.7, ...against1('main.vcf.gz') },
  'stats-bed': { title: '`stats`, .bed', target: 2, short: true, ...against2('main.bed') },
  'stats-bed-long': { title: '`stats`, .bed, 1,000,000 SNPs', target: 1, ...against2('long.bed') },
  'stats-narrow': { title: '`stats`, 60 × 3,000,000', target: 0.8, ...against2('narrow.bed') },
  'stats-gatk': {
    title: '`stats`, BGZF with GT:AD:DP:GQ:PL, 60 × 400,000',
    target: 0.8,
    ...against2('few-gatk.vcf.gz'),
  },
};
