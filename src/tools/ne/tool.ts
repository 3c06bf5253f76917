import { defineTool } from '../../framework/tool.ts';
import { openDataset } from '../../steps/input/open-dataset.ts';
import { analyseSizes } from './analyse.ts';
import { MATINGS, SMALL_SAMPLE } from './method.ts';
import { presentSizes, SIZE_OUTPUTS } from './present.ts';

export default defineTool({
  name: 'ne',
  title: 'Effective size',
  purpose: 'Ne from LD, with jackknife intervals',
  group: 'Diversity and history',
  rank: 5,
  keywords: ['effective population size', 'NeEstimator', 'LDNe', 'breeders', 'Nb', 'drift', 'conservation'],
  input: 'genotypes',
  analysis: {
    question: 'History',
    snps: 'common',
    suits: ({ populations, isHaploid, hasPositions, hasShortLoci, span, longestChromosome }) =>
      populations.length > 0 &&
      populations.every((size) => size >= SMALL_SAMPLE) &&
      !isHaploid &&
      hasPositions &&
      !hasShortLoci &&
      span > 2 * longestChromosome && { why: 'effective size, since samples are large and chromosomes are known' },
    harms: {
      relatives:
        'Duplicates, and families that were sampled together, lower Ne; but siblings that were met by chance should stay.',
      mislabelled: 'A sample from elsewhere adds LD, and so lowers Ne.',
      'mixed-sample': 'Mixed DNA and hybrids add LD, and so lower Ne.',
      inbred: 'Ne from LD assumes random mating, and selfing or pooled populations lower it.',
      'sex-linked': 'Sex-linked SNPs are in LD with each other, which lowers Ne.',
      paralogs: 'Paralogs dilute the LD, which raises Ne.',
      'low-depth': 'Heterozygotes that are read as homozygotes change the LD, and so Ne.',
    },
  },
  parameters: {
    maf: {
      kind: 'number',
      min: 0,
      max: 0.45,
      default: 0.05,
      label: 'Minor allele frequency',
      help: 'Use a pair of SNPs only where both reach this in the population. An allele that is seen once is never used.',
    },
    mating: {
      kind: 'choice',
      choices: MATINGS,
      default: 'random',
      label: 'Mating',
      help: 'With lifelong pairs, the same LD means about twice the size.',
    },
    chromosomes: {
      kind: 'number',
      integer: true,
      min: 1,
      max: 1000,
      absent: 'no correction',
      label: 'Chromosomes in a gamete',
      help: 'For SNPs on contigs or tags: the haploid number of chromosomes, by which Ne is corrected for linkage.',
    },
    maxSnps: {
      kind: 'number',
      integer: true,
      min: 2,
      max: 100_000,
      default: 5000,
      label: 'SNPs, at most',
      help: 'Draw so many SNPs for each population. More take much longer, and add little.',
      advanced: true,
    },
  },
  example: 'ne data.vcf.gz --pops pops.tsv --out out/ne',
  outputs: SIZE_OUTPUTS,
  draws: () => true,
  async run(context, values) {
    const dataset = await openDataset(context, values);
    return presentSizes(context, await analyseSizes(context, dataset, { ...values, seed: context.seed }));
  },
});
