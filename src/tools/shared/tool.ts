import type { Input } from '../../core/formats/detect.ts';
import type { Origin } from '../../core/formats/reader.ts';
import { addChanges, type Changes } from '../../core/formats/writing/changes.ts';
import { chromosomeKey } from '../../core/genome/chromosomes.ts';
import { onePopulation } from '../../core/genotypes/populations.ts';
import { distinctNames, populationNameOf, stemOf } from '../../core/merging/file-names.ts';
import type { Roster } from '../../core/merging/roster.ts';
import { fileNamer } from '../../core/text/escape.ts';
import { firstFew } from '../../core/text/phrases.ts';
import { COLUMN, defineTable } from '../../framework/table.ts';
import { defineTool, type ToolContext } from '../../framework/tool.ts';
import { type Dataset, partOf, withSamples } from '../../jobs/data/dataset.ts';
import { choicesOf, listInputs, locateChosen } from '../../steps/input/chosen-files.ts';
import { applyChoices, reopenedFor } from '../../steps/input/open-dataset.ts';
import { settlePhaseSets } from '../../steps/input/phase-sets.ts';
import { type Alignment, alignInputs, assemble } from '../../steps/merging/alignment.ts';
import { LOCI, statusFacts, statusView, writeMatchedLoci } from '../../steps/merging/loci-report.ts';
import { matchParameters, openSeveral } from '../../steps/merging/parameters.ts';
import { countLoci, reportLoci, reportLostCalls, reportLostFields } from '../../steps/merging/summary.ts';
import { sayChanges } from '../../steps/output/genotype-output.ts';
import { checkOutputValues, type OutputValues, outputParameters } from '../../steps/output/parameters.ts';
import { writeDataset } from '../../steps/output/write-dataset.ts';

interface Cut {
  input: Input;
  name: string;
  /** Its columns that were chosen. */
  columns: number[];
  /** For each of those. */
  haploid: boolean[];
}

/** After their populations, or where those repeat, after their files. */
function namesOf(inputs: readonly Input[]): string[] {
  const paths = inputs.map(({ source }) => source.origin.path);
  const names = inputs.map(({ population }, input) => population ?? populationNameOf([paths[input]]));
  return new Set(names).size === names.length ? names : distinctNames(paths.map(stemOf), paths);
}

function planCuts(inputs: readonly Input[], roster: Roster, chosen: Dataset): Cut[] {
  const { haploid } = chosen.plan;
  const isHaploid = new Map(
    chosen.samples.map(({ name }, at) => [name, Array.isArray(haploid) ? haploid[at] : haploid === true]),
  );
  return namesOf(inputs).map((name, input) => {
    const { group, columns } = roster.places[input];
    const own = roster.groups[group].samples
      .map((sample, at) => ({ column: columns?.[at] ?? at, name: roster.samples[sample].name }))
      .filter((member) => isHaploid.has(member.name))
      .sort((a, b) => a.column - b.column);
    return {
      input: inputs[input],
      name,
      columns: own.map(({ column }) => column),
      haploid: own.map((member) => isHaploid.get(member.name) === true),
    };
  });
}

/** A VCF's header must declare the chromosomes as its rows now spell them. */
function respelled(origin: Origin, names: readonly string[]): Origin {
  const spellings = new Map(names.map((name) => [chromosomeKey(name), name]));
  const vcfHeader = origin.vcfHeader?.map((line) =>
    line.replace(/(?<=^##contig=<ID=)[^,>]+/, (name) => spellings.get(chromosomeKey(name)) ?? name),
  );
  return { ...origin, vcfHeader };
}

type WrittenCut = { name: string; samples: number; snps: number; genotypes: string };

async function writeCuts(
  context: ToolContext,
  alignment: Alignment,
  cuts: readonly Cut[],
  values: OutputValues,
): Promise<WrittenCut[]> {
  const fileName = fileNamer();
  const [written, empty, droppedColumns] = [[] as WrittenCut[], [] as string[], new Set<string>()];
  const changes: Changes = {};
  let [lostRecords, lostCalls] = [0, 0];
  for (const [number, { input, name, columns, haploid }] of cuts.entries()) {
    const { samples } = input.source;
    const origin = respelled(input.source.origin, alignment.loci.index.chromosomeNames);
    const groupOf = cuts.map((_, other) => (other === number ? 0 : undefined));
    const cast = { samples, groups: [[...samples.keys()]], groupOf, origin };
    const assembled = columns.length > 0 ? await assemble(context, alignment, cast) : undefined;
    if (!assembled?.snpCount) {
      empty.push(origin.path);
      continue;
    }
    const plan = { parts: [partOf(assembled.source)], selection: {}, withDetails: true };
    const dataset = { plan, samples, populations: onePopulation(samples.length), origins: [origin] };
    const options = { stem: `_${fileName(name)}`, quiet: true };
    const cut = withSamples(dataset, columns);
    const output = await writeDataset(
      context,
      { ...cut, plan: { ...cut.plan, haploid: haploid.includes(true) && haploid } },
      values,
      options,
    );
    written.push({ name, samples: output.sampleCount, snps: output.snpCount, genotypes: output.path });
    addChanges(changes, output.changes);
    for (const column of output.droppedColumns) droppedColumns.add(column);
    lostCalls += assembled.lostCalls;
    if (origin.vcfHeader) lostRecords += assembled.withoutRecord;
  }
  if (empty.length > 0) context.say('Not written', `${firstFew(empty)}: no sample or no SNP is left`);
  reportLostCalls(context, lostCalls);
  reportLostFields(context, lostRecords);
  sayChanges(context, { changes, droppedColumns: [...droppedColumns] });
  return written;
}

const FILES = defineTable({ name: 'Name', samples: 'Samples', snps: COLUMN.snps });

export default defineTool({
  name: 'shared',
  title: 'Shared loci',
  purpose: 'Cut each file to the SNPs that all have',
  group: 'Prepare data',
  rank: 5,
  keywords: ['intersect', 'isec', 'common', 'overlap', 'harmonise', 'flip', 'strand'],
  input: 'genotypes',
  parameters: { ...matchParameters, ...outputParameters },
  example: 'shared CEU.txt YRI.txt --out common',
  outputs: [
    {
      ending: '_<name>.<ending>',
      kind: 'genotypes',
      about: "each input on the shared loci, in the first input's strand and alleles",
    },
    LOCI,
  ],
  check: checkOutputValues,
  async run(context, values) {
    const opened = await openSeveral(context, values);
    const listed = listInputs(context, opened, true);
    const { roster } = listed;
    const chosen = await applyChoices(context, listed.files, values);
    // A file without a chosen sample is not written, but still limits the loci.
    const choices = choicesOf(opened, roster, chosen);
    const inputs = await reopenedFor(context, values, opened, choices, 'kept');
    const parts = listInputs(context, inputs, true).files.plan.parts.map((part, input) => ({
      ...part,
      choice: choices[input],
    }));
    const located = await locateChosen(context, { ...listed.files, plan: { ...listed.files.plan, parts } });
    const files = await settlePhaseSets(context, located, roster, 'note');
    // The files of one population complete each other, unless there is nothing else to compare them with.
    const groupOf = roster.places.map(({ group }, input) => (roster.groups.length > 1 ? group : input));
    const inOwnOrder = { ...files.plan, parts: files.plan.parts.map((part) => ({ ...part, columns: undefined })) };
    const rules = { ...values, loci: 'shared' } as const;
    const options = { rules, groupOf, withRecords: true, selection: chosen.plan.selection };
    const alignment = await alignInputs(context, { ...files, plan: inOwnOrder }, options);
    const counts = countLoci(alignment);
    reportLoci(context, alignment, counts, rules);
    chosen.onRead?.({ snpCount: counts.kept, tally: alignment.tally });

    const written = await writeCuts(context, alignment, planCuts(inputs, roster, chosen), values);
    await writeMatchedLoci(context, alignment);
    return {
      facts: { snps: counts.kept, loci: statusFacts(counts), parts: written },
      views: [FILES.view({ id: 'parts', title: 'Files' }, written), statusView(counts)],
    };
  },
});
