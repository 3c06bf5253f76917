import { usageError } from '../../core/errors.ts';
import { outputNamed } from '../../core/formats/registry.ts';
import { addChanges, type Changes } from '../../core/formats/writing/changes.ts';
import type { Subject } from '../../core/formats/writing/writer.ts';
import { chromosomeKey } from '../../core/genome/chromosomes.ts';
import { membersOf, populationsAmong } from '../../core/genotypes/populations.ts';
import { fileNamer } from '../../core/text/escape.ts';
import { counted, grouped } from '../../core/text/phrases.ts';
import { COLUMN, defineTable } from '../../framework/table.ts';
import { defineTool } from '../../framework/tool.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { scan } from '../../jobs/data/scan.ts';
import type { Job } from '../../jobs/job.ts';
import { openDataset } from '../../steps/input/open-dataset.ts';
import { type GenotypeOutput, openGenotypeOutput, sayChanges } from '../../steps/output/genotype-output.ts';
import {
  checkOutputValues,
  describePlan,
  droppedExtraColumns,
  outputParameters,
  planWriting,
} from '../../steps/output/parameters.ts';
import { inWritingOrder, orderParameters } from '../../steps/output/write-dataset.ts';
import splitTask from './split.task.ts';

/** One way to cut a data set into named parts. */
interface Splitting {
  groups?: Map<string, number[]>;
  /** Names with the same key are one part. */
  keyOf(name: string): string;
  subjectOf(name: string): Subject;
}

/** Above this, a list of all contigs in every part would outweigh the genotypes. */
const MOST_REPEATED_CONTIGS = 1000;

function byPopulation({ samples, populations, origins }: Dataset): Splitting {
  if (!populations.labelled) {
    throw usageError('--by pop needs populations. Give a population file with --pops.', { parameter: 'pops' });
  }
  const groups = new Map(membersOf(populations).map((members, index) => [populations.names[index], members]));
  return {
    groups,
    keyOf: (name) => name,
    subjectOf(name) {
      const members = groups.get(name) as number[];
      return {
        samples: members.map((sample) => samples[sample]),
        populations: populationsAmong(populations, members),
        origins,
      };
    },
  };
}

function byChromosome(job: Job, { samples, populations, origins }: Dataset, writesVcf: boolean): Splitting {
  const contigOf = (line: string): string | undefined => /^##contig=<(?:.*?,)??ID=([^,>]*)/.exec(line)?.[1];
  const contigs = new Map(origins.flatMap(({ vcfHeader = [] }) => vcfHeader.map((line) => [contigOf(line), line])));
  const isTrimmed = writesVcf && contigs.size > MOST_REPEATED_CONTIGS + 1;
  const trimmed = origins.map(({ vcfHeader }) => vcfHeader?.filter((line) => contigOf(line) === undefined));
  if (isTrimmed) {
    job.say(
      'Note',
      `The header declares over ${grouped(MOST_REPEATED_CONTIGS)} contigs; each file keeps only its own.`,
    );
  }
  const originsFor = (chrom: string): Dataset['origins'] =>
    origins.map((origin, index) => ({ ...origin, vcfHeader: trimmed[index]?.concat(contigs.get(chrom) ?? []) }));
  return {
    keyOf: chromosomeKey,
    subjectOf: (chrom) => ({
      samples,
      populations,
      origins: isTrimmed ? originsFor(chrom) : origins,
      chromosomes: [chrom],
    }),
  };
}

const SIZES = { samples: 'Samples', snps: COLUMN.snps };
const PARTS = { pop: defineTable({ pop: COLUMN.pop, ...SIZES }), chr: defineTable({ chrom: COLUMN.chrom, ...SIZES }) };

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
      views: [PARTS[by].view({ id: 'parts', title: 'Parts' }, rows)],
    };
  },
});
