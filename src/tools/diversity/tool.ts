import { defineTool } from '../../framework/tool.ts';
import { openDataset } from '../../steps/input/open-dataset.ts';
import { checkStep, windowParameters } from '../../steps/windows/parameters.ts';
import { analyseDiversity } from './analyse.ts';
import { DIVERSITY_OUTPUTS, presentDiversity, WINDOW_TABLES } from './present.ts';

export default defineTool({
  name: 'diversity',
  title: 'Diversity',
  purpose: "π, dxy, Tajima's D, private alleles and richness",
  group: 'Diversity and history',
  rank: 1,
  keywords: ['pi', 'nucleotide diversity', 'window-pi', 'pixy', 'theta', 'watterson', 'tajima', 'dxy', 'rarefaction'],
  input: 'genotypes',
  analysis: {
    question: 'Diversity',
    snps: 'all',
    suits: ({ hasAllSites }) => ({
      why: hasAllSites ? 'π per base, since invariant sites are there' : 'π, private alleles and allelic richness',
    }),
    harms: {
      paralogs: "They raise π, dxy and Tajima's D.",
      'sex-linked': 'A single copy is counted as two, and sex chromosomes have less diversity than the rest.',
      'low-depth': "Rare alleles are then lost, which lowers π and θ and raises Tajima's D.",
      inbred:
        "A sample's two alleles are then often copies of one, which lowers π and Watterson's θ and raises Tajima's D.",
      'mixed-sample': "Such samples raise their population's π and richness.",
      mislabelled: 'A wrong label raises π, and lowers dxy and the number of private alleles.',
      relatives: "Relatives lower π and richness, and raise Tajima's D.",
    },
  },
  parameters: {
    ...windowParameters,
    callable: {
      kind: 'file',
      orNumber: true,
      placeholder: 'BP|FILE',
      label: 'Callable bases',
      absent: 'the rows of the data',
      help: 'For values per base from a file of SNPs: how many bases were read well enough to call, or a BED file of them.',
    },
    rarefy: {
      kind: 'number',
      integer: true,
      min: 2,
      unit: 'alleles',
      placeholder: 'M',
      absent: 'the smallest sample',
      label: 'Richness in a draw of',
      help: 'Allelic richness is the number of alleles expected among this many. A diploid sample has two.',
    },
  },
  example: 'diversity all-sites.vcf.gz --pops pops.tsv --window-kb 50 --out out/pi',
  outputs: DIVERSITY_OUTPUTS,
  check: (values) => checkStep(values),
  shardableStages: () => 2,
  async run(context, values) {
    const dataset = await openDataset(context, { ...values, biallelic: true });
    const result = await analyseDiversity(context, dataset, values, (table) =>
      WINDOW_TABLES[table].create(context.outputs),
    );
    return presentDiversity(context, result, values);
  },
});
