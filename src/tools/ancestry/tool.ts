import { defineTool } from '../../framework/tool.ts';
import { openDataset } from '../../steps/input/open-dataset.ts';
import { analyseAncestry, ancestryMemory } from './analyse.ts';
import { ancestryParameters, checkAncestryValues, parseKs } from './parameters.ts';
import { ANCESTRY_OUTPUTS, presentAncestry } from './present.ts';

/** A cluster job is sized before its SNPs are counted. Pruned data seldom has more. */
const USUAL_MOST_SNPS = 1_000_000;

export default defineTool({
  name: 'ancestry',
  title: 'Ancestry proportions',
  purpose: "Each sample's share from K clusters",
  group: 'Population structure',
  rank: 3,
  keywords: ['ADMIXTURE', 'STRUCTURE', 'sNMF', 'clusters', 'admixed', 'Q matrix', 'cross-validation', 'bar plot'],
  input: 'genotypes',
  analysis: {
    question: 'Structure',
    snps: 'unlinked',
    suits: ({ samples, snps, populations }) =>
      samples >= 10 &&
      // Beyond this a fit takes many minutes, which nobody should meet unasked.
      samples * Math.min(snps, 50_000) <= 2e7 && {
        why: 'admixture, and how many clusters there are',
        values: {
          k: `1-${Math.min(samples * snps > 5e5 ? 6 : 8, Math.floor(samples / 4), Math.max(4, populations.length + 1))}`,
        },
      },
    bySample: true,
    harms: {
      paralogs: 'They fit no cluster, and blur the choice of K.',
      'sex-linked': 'They can make a cluster of each sex.',
      'low-depth': 'Thinly read samples seem less mixed than they are, and can take a cluster.',
      'mixed-sample': 'Mixed DNA gets shares of its sources, as a hybrid does.',
      relatives: 'A family or a duplicate can take a cluster for itself, and raise the best K.',
    },
  },
  parameters: ancestryParameters,
  example: 'ancestry six-pops.vcf.gz --pops six-pops.pops.tsv --prune --k 1-6',
  outputs: ANCESTRY_OUTPUTS,
  check: checkAncestryValues,
  draws: () => true,
  shardableStages: ({ cv }) => (cv === 0 ? 1 : 2),
  memoryBytes({ k }, { samples }) {
    const { held, perFit } = ancestryMemory(parseKs(k), samples, USUAL_MOST_SNPS);
    return held + perFit;
  },
  async run(context, values) {
    const dataset = await openDataset(context, values);
    const result = await analyseAncestry(context, dataset, { ...values, seed: context.seed });
    return presentAncestry(context, result, {});
  },
});
