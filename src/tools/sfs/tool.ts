import { defineTool } from '../../framework/tool.ts';
import { openDataset } from '../../steps/input/open-dataset.ts';
import { analyseSpectra } from './analyse.ts';
import { presentSpectra, SFS_OUTPUTS } from './present.ts';

export default defineTool({
  name: 'sfs',
  title: 'Frequency spectrum',
  purpose: 'Folded site frequency spectra, single and joint',
  group: 'Diversity and history',
  rank: 2,
  keywords: ['site frequency spectrum', 'afs', 'easySFS', 'dadi', 'moments', 'projection', 'singletons', 'demography'],
  input: 'genotypes',
  analysis: {
    question: 'History',
    snps: 'all',
    suits: ({ rare, samples, hasAllSites }) =>
      (hasAllSites || rare > 0.2) && samples >= 10 && { why: 'frequency spectra, since rare alleles are there' },
    harms: {
      paralogs: 'They make a false peak at a frequency of one half.',
      'sex-linked': 'A single copy is counted as two, so even counts are too common.',
      'low-depth': 'Singletons are then lost or counted twice.',
      inbred: 'Even counts are then too common in the spectrum, and singletons too rare.',
      'mixed-sample': 'Such samples add alleles that are foreign to their population.',
      mislabelled: 'A wrong label adds rare alleles to a spectrum.',
      relatives: 'Relatives share their rare alleles, so singletons are too few.',
    },
  },
  parameters: {
    project: {
      kind: 'number',
      integer: true,
      min: 2,
      unit: 'alleles',
      placeholder: 'M',
      absent: 'the size that keeps most segregating sites',
      label: 'Project to',
      help: 'Bring every site down to this many alleles, two for a diploid sample. Sites with fewer are dropped.',
    },
    joint: {
      kind: 'texts',
      populations: 2,
      placeholder: 'A,B',
      label: 'Joint spectrum of',
      help: 'Also write the joint spectrum of these two populations.',
    },
  },
  example: 'sfs data.vcf.gz --pops pops.tsv --project 20 --joint North,South --out out/sfs',
  outputs: SFS_OUTPUTS,
  shardableStages: ({ joint }) => (joint ? 2 : 1),
  async run(context, values) {
    const dataset = await openDataset(context, { ...values, biallelic: true });
    return presentSpectra(context, await analyseSpectra(context, dataset, values));
  },
});
