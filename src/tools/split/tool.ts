import { outputNamed } from '../../core/formats/registry.ts';
import { addChanges, type Changes } from '../../core/formats/writing/changes.ts';
import { fileNamer } from '../../core/text/escape.ts';
import { counted } from '../../core/text/phrases.ts';
import { defineTool } from '../../framework/tool.ts';
import { scan } from '../../jobs/data/scan.ts';
import { openDataset } from '../../steps/input/open-dataset.ts';
import { type GenotypeOutput, openGenotypeOutput, sayChanges } from '../../steps/output/genotype-output.ts';
import { inWritingOrder, orderParameters } from '../../steps/output/order.ts';
import { checkOutputValues, outputParameters } from '../../steps/output/parameters.ts';
import { describePlan, droppedExtraColumns, planWriting } from '../../steps/output/plan.ts';
import { byChromosome, byPopulation } from './parts.ts';
import splitTask from './split.task.ts';

export default defineTool({
  name: 'split',
  title: 'Split',
  purpose: 'A file for each chromosome or population',
  group: 'Prepare data',
  rank: 3,
  keywords: ['Split_by_Chr', 'Split_by_POP', 'scaffold', 'group', 'separate'],
  input: 'genotypes',
  parameters: {
    by: {
      kind: 'choice',
      choices: ['chr', 'pop'],
      label: 'Split by',
      absent: 'pop with --pops, else chr',
      help: 'Write a file for each chromosome, or for each population.',
    },
    ...outputParameters,
    ...orderParameters,
  },
  example: 'split CEU.txt --by pop --pops CEU.samples.txt --out CEU',
  outputs: [{ ending: '_<name>.<ending>', kind: 'genotypes', about: 'the genotypes of each chromosome or population' }],
  check: checkOutputValues,
  async run(context, values) {
    const input = await openDataset(context, values, true);
    const by = values.by ?? (values.pops === undefined ? 'chr' : 'pop');
    const plan = planWriting(input.origins, values);
    const { order, listsChromosomes = false } = outputNamed(plan.format);
    // A part with one chromosome can be out of order only for tabix.
    const keepOrder = values.keepOrder || (by === 'chr' && order !== 'positions');
    const dataset = await inWritingOrder(context, input, plan.format, keepOrder);
    const splitting = by === 'pop' ? byPopulation(dataset) : byChromosome(context, dataset, listsChromosomes);
    const fileName = fileNamer();
    const opened = new Map<string, { name: string; output: GenotypeOutput }>();
    const outputFor = async (name: string): Promise<GenotypeOutput> => {
      const known = opened.get(splitting.keyOf(name));
      if (known) return known.output;
      const output = await openGenotypeOutput(context, splitting.subjectOf(name), values, `_${fileName(name)}`);
      opened.set(splitting.keyOf(name), { name, output });
      return output;
    };
    await scan(
      context,
      dataset,
      splitTask,
      { plan, groups: splitting.groups },
      async (pieces) => {
        for (const { name, encoded } of pieces) (await outputFor(name)).append(encoded);
      },
      { label: 'Splitting' },
    );

    const changes: Changes = {};
    const parts: { name: string; samples: number; snps: number; genotypes: string }[] = [];
    for (const { name, output } of opened.values()) {
      const written = await output.close();
      addChanges(changes, written.changes, by === 'pop' ? 'snps' : 'samples');
      parts.push({ name, samples: written.sampleCount, snps: written.snpCount, genotypes: written.path });
    }
    context.say(
      'Output',
      `${counted(parts.length, by === 'pop' ? 'population' : 'chromosome')} (${describePlan(plan)})`,
    );
    sayChanges(context, { changes, droppedColumns: droppedExtraColumns(dataset.origins, plan) });
    const rows = parts.map(({ name, samples, snps }) => [name, samples, snps]);
    return {
      facts: { by, format: plan.format, parts },
      views: [
        {
          kind: 'table',
          id: 'parts',
          title: 'Parts',
          columns: [by === 'pop' ? 'pop' : 'chrom', 'samples', 'snps'],
          rows,
        },
      ],
    };
  },
});
