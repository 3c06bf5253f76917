import { defineTool } from '../../framework/tool.ts';
import { withChoices } from '../../steps/input/chosen-files.ts';
import { chooseFromInputs } from '../../steps/input/open-dataset.ts';
import { keptChromosomes } from '../../steps/merging/alignment.ts';
import { LOCI, statusFacts, statusView, writeAllLoci, writeMatchedLoci } from '../../steps/merging/loci-report.ts';
import { mergeFiles } from '../../steps/merging/merge-files.ts';
import { matchParameters, openSeveral } from '../../steps/merging/parameters.ts';
import { LABELS, writeLabels } from '../../steps/output/labels.ts';
import { checkOutputValues, genotypesOutput, outputParameters } from '../../steps/output/parameters.ts';
import { writeDataset } from '../../steps/output/write-dataset.ts';

export default defineTool({
  name: 'merge',
  title: 'Merge',
  purpose: 'One file from several, by samples or SNPs',
  group: 'Prepare data',
  rank: 4,
  keywords: ['join', 'combine', 'concat', 'bmerge', 'flip', 'strand'],
  input: 'genotypes',
  parameters: {
    loci: {
      kind: 'choice',
      choices: ['shared', 'all'],
      default: 'shared',
      label: 'Loci',
      help: 'Keep the SNPs that all samples were typed for, or all SNPs, with missing calls where a file lacks them.',
    },
    ...matchParameters,
    ...outputParameters,
  },
  example: 'merge CEU.txt YRI.txt --out both',
  outputs: [genotypesOutput('the genotypes'), LOCI, LABELS],
  check: checkOutputValues,
  async run(context, values) {
    const inputs = await openSeveral(context, values);
    const { files, roster, chosen } = await chooseFromInputs(context, values, inputs, true, 'needed');
    const options = { rules: values, thorough: true, selection: chosen.plan.selection };
    const { dataset: joined, matched } = await mergeFiles(context, files, roster, options);
    const dataset = withChoices(joined, chosen);
    const subject = { ...dataset, chromosomes: matched && keptChromosomes(matched.alignment) };
    const { path, sampleCount, snpCount } = await writeDataset(context, subject, values);
    if (matched) await writeMatchedLoci(context, matched.alignment);
    const counts = matched?.counts ?? (await writeAllLoci(context, dataset));
    const pops = writeLabels(context, dataset);
    const { names } = dataset.populations;
    const distances = { title: 'Distances between populations', tool: 'pop-dist', inputs: [path], values: { pops } };
    return {
      facts: {
        samples: sampleCount,
        snps: snpCount,
        populations: names,
        loci: statusFacts(counts),
        conflicts: matched?.conflicts ?? 0,
        genotypes: path,
      },
      views: [statusView(counts)],
      next: names.length > 1 ? [distances] : [],
    };
  },
});
