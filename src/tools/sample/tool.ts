import { formatNamed } from '../../core/formats/registry.ts';
import { COLUMN, defineTable } from '../../framework/table.ts';
import { defineTool } from '../../framework/tool.ts';
import { inGenomeOrder } from '../../jobs/data/genome-order.ts';
import { packedCopy } from '../../jobs/data/packed-copy.ts';
import { openDataset } from '../../steps/input/open-dataset.ts';
import { CARRIED_LABELS, carriedLabels } from '../../steps/output/labels.ts';
import { genotypeEndings } from '../../steps/output/parameters.ts';
import { checkSamplingMemory, gatherFrame } from './candidates.ts';
import { checkSampleValues, sampleParameters } from './parameters.ts';
import { samplePreview } from './preview.ts';
import { reportIndividuals, reportReplicates, writeReplicates } from './replicates.ts';

const REPLICATES = defineTable({ replicate: 'Replicate', snps: COLUMN.snps, gaps_over_max: 'Gaps over the limit' });

export default defineTool({
  name: 'sample',
  title: 'Sample',
  purpose: 'Draw SNPs or individuals, once or many times',
  group: 'Prepare data',
  rank: 6,
  keywords: ['SNP_Sampler', 'thin', 'subsample', 'bootstrap', 'bp-space', 'downsample'],
  input: 'genotypes',
  parameters: sampleParameters,
  example: 'sample CEU.txt YRI.txt --mode distance --min-kb 10 --max-kb 20 --replicates 3 --out thin',
  outputs: [
    {
      ending: '_1.<ending>',
      kind: 'genotypes',
      about: 'the genotypes of the first replicate, and so on',
      endings: (values) =>
        Array.from({ length: values.replicates }, (_, replicate) =>
          genotypeEndings(values, `_${replicate + 1}`),
        ).flat(),
    },
    CARRIED_LABELS,
  ],
  check: checkSampleValues,
  preview: samplePreview,
  draws: () => true,
  async run(context, values) {
    const input = await openDataset(context, values, true);
    if (values.perPop) reportIndividuals(context, input, values.perPop);
    // Each replicate is a pass. Text tables are parsed only once for them; VCF lines would be copied whole anyway.
    const isTable = input.origins.some(({ format }) => formatNamed(format).holds.extraColumns);
    const parseOnce = values.replicates > 2 && isTable && input.plan.parts[0].reader !== 'packed';
    const { dataset, survey } = await inGenomeOrder(context, parseOnce ? await packedCopy(context, input) : input);
    checkSamplingMemory(context, survey.snpCount);
    const frame = values.mode === 'random' ? undefined : await gatherFrame(context, dataset, survey);
    const replicates = await writeReplicates(context, { dataset, survey, frame }, values);
    reportReplicates(context, replicates, values, survey.withoutPosition);

    const [first] = replicates;
    const labels = carriedLabels(context, dataset, values);
    const parts = replicates.map(({ snpCount, gapsOverMax, path }) => ({
      snps: snpCount,
      gaps_over_max: gapsOverMax,
      genotypes: path,
    }));
    const rows = parts.map((part, at) => ({ ...part, replicate: at + 1 }));
    return {
      facts: {
        mode: values.mode,
        samples: first.sampleCount,
        snps: first.snpCount,
        input_snps: survey.snpCount,
        replicates: parts,
      },
      next: [{ title: 'Statistics of the first replicate', tool: 'stats', inputs: [first.path], values: labels }],
      views: [REPLICATES.view({ id: 'replicates', title: 'Replicates', secondary: true }, rows)],
    };
  },
});
