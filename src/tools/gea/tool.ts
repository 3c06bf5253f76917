import { usageError } from '../../core/errors.ts';
import { defineTool } from '../../framework/tool.ts';
import { openDataset } from '../../steps/input/open-dataset.ts';
import { permutationsParameter } from '../../steps/populations/permutations.ts';
import { testParameters } from '../../steps/selection/present.ts';
import { associationWriter } from './associations.ts';
import { GEA_OUTPUTS, presentGea } from './present.ts';

const MOST_VARIABLES = 50;

export default defineTool({
  name: 'gea',
  title: 'Genes and environment',
  purpose: 'SNPs that follow the environment: RDA and LFMM',
  group: 'Along the genome',
  rank: 5,
  keywords: ['RDA', 'LFMM', 'redundancy analysis', 'LEA', 'climate', 'landscape genomics', 'association', 'adaptation'],
  input: 'genotypes',
  analysis: {
    question: 'Selection',
    snps: 'common',
    suits: ({ variables, samples, snps, rare }) =>
      variables.length > 0 &&
      samples >= 20 &&
      snps * (1 - rare) >= 500 && {
        why: 'the sheet has numbers that may describe the environment; these are not strongly correlated',
        values: { env: variables },
      },
    harms: {
      relatives: 'A family at one place makes its alleles follow the environment there.',
      'sex-linked': 'Where the sexes were sampled unevenly, they follow the environment.',
      paralogs: 'They hardly differ among places, which bends the p-values.',
      mislabelled: 'A sample under a wrong label may have the environment of another place.',
      'mixed-sample': 'Mixed DNA and hybrids carry the alleles of other places, which bends the p-values.',
      'low-depth': 'Where places differ in depth, badly read SNPs follow the environment.',
    },
  },
  parameters: {
    env: {
      kind: 'texts',
      required: true,
      placeholder: 'A,B',
      label: 'Variables',
      help: 'Columns of numbers in the population file or the table of sites, such as temperature and rainfall.',
    },
    method: {
      kind: 'choices',
      choices: ['rda', 'lfmm'],
      default: ['rda', 'lfmm'],
      label: 'Methods',
      help: 'rda fits all variables at once; lfmm tests each alone, and allows for structure.',
    },
    factors: {
      kind: 'number',
      integer: true,
      min: 1,
      max: 50,
      words: ['auto'],
      default: 'auto',
      placeholder: 'K',
      label: 'Latent factors',
      help: 'How many axes of structure LFMM allows for. auto takes as many as pass the Tracy-Widom test.',
    },
    givenAxes: {
      kind: 'number',
      integer: true,
      min: 0,
      max: 50,
      default: 0,
      label: 'Axes to take out of RDA',
      help: 'Take so many principal components out first, for a partial RDA. That removes structure, and any adaptation that follows it.',
    },
    ...testParameters,
    permutations: {
      ...permutationsParameter,
      help: 'How often to shuffle the environments among the places, for the p-value of the RDA. 0 is no test.',
    },
  },
  example: 'gea data.vcf.gz --pops samples.tsv --env temperature,rainfall --out out/gea',
  outputs: GEA_OUTPUTS,
  check({ env }) {
    if (env.length > MOST_VARIABLES)
      throw usageError(`--env: give at most ${MOST_VARIABLES} variables.`, { parameter: 'env' });
  },
  draws: ({ method, permutations }) => method.includes('rda') && permutations > 0,
  async run(context, values) {
    const { analyseGea } = await import('./analyse.ts');
    const written = associationWriter(context, values.fdr);
    return presentGea(
      context,
      await analyseGea(context, await openDataset(context, values), values, written.add),
      written,
    );
  },
});
