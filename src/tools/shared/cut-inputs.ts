/** Writes each input anew, with the loci that all have. */
import type { Input } from '../../core/formats/detect.ts';
import type { Origin } from '../../core/formats/reader.ts';
import { addChanges, type Changes } from '../../core/formats/writing/changes.ts';
import { chromosomeKey } from '../../core/genome/chromosomes.ts';
import { onePopulation } from '../../core/genotypes/populations.ts';
import { distinctNames, populationNameOf, stemOf } from '../../core/merging/file-names.ts';
import type { Roster } from '../../core/merging/roster.ts';
import { fileNamer } from '../../core/text/escape.ts';
import { firstFew } from '../../core/text/phrases.ts';
import type { ToolContext } from '../../framework/tool.ts';
import { type Dataset, partOf, withSamples } from '../../jobs/data/dataset.ts';
import { type Alignment, assemble } from '../../steps/merging/alignment.ts';
import { reportLostCalls, reportLostFields } from '../../steps/merging/summary.ts';
import { sayChanges } from '../../steps/output/genotype-output.ts';
import type { OutputValues } from '../../steps/output/parameters.ts';
import { writeDataset } from '../../steps/output/write-dataset.ts';

export interface Cut {
  input: Input;
  name: string;
  /** Its columns that were chosen. */
  columns: number[];
}

/** After their populations, or where those repeat, after their files. */
function namesOf(inputs: readonly Input[]): string[] {
  const paths = inputs.map(({ source }) => source.origin.path);
  const names = inputs.map(({ population }, input) => population ?? populationNameOf([paths[input]]));
  return new Set(names).size === names.length ? names : distinctNames(paths.map(stemOf), paths);
}

export function planCuts(inputs: readonly Input[], roster: Roster, chosen: Dataset): Cut[] {
  const wanted = new Set(chosen.samples.map(({ name }) => name));
  return namesOf(inputs).map((name, input) => {
    const { group, columns } = roster.places[input];
    const own = roster.groups[group].samples.flatMap((sample, at) =>
      wanted.has(roster.samples[sample].name) ? [columns?.[at] ?? at] : [],
    );
    return { input: inputs[input], name, columns: own.sort((a, b) => a - b) };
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

export type WrittenCut = { name: string; samples: number; snps: number; genotypes: string };

export async function writeCuts(
  context: ToolContext,
  alignment: Alignment,
  cuts: readonly Cut[],
  values: OutputValues,
): Promise<WrittenCut[]> {
  const fileName = fileNamer();
  const [written, empty, droppedColumns] = [[] as WrittenCut[], [] as string[], new Set<string>()];
  const changes: Changes = {};
  let [lostRecords, lostCalls] = [0, 0];
  for (const [number, { input, name, columns }] of cuts.entries()) {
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
    const output = await writeDataset(context, withSamples(dataset, columns), values, options);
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
