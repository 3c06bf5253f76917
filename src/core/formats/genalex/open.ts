/** GenAlEx (guide to version 6.5): three rows of counts and titles, then a name, a population and the alleles. */

import { rollup, sort, sum } from 'd3-array';
import { dataError } from '../../errors.ts';
import type { Sample } from '../../genotypes/samples.ts';
import { CellCursor, cellsOf, isComment, type Separator } from '../../text/cells.ts';
import { counted, firstFew, grouped, quoted } from '../../text/phrases.ts';
import { type Line, readLines, type TextFile } from '../../text/text-file.ts';
import { widthError } from '../fields.ts';
import { wholeLines } from '../first-lines.ts';
import { dominantError } from '../misreading.ts';
import { checkRoomForSnps, placeSnps, snpsNamed } from '../named-snps.ts';
import { NO_SECOND } from '../numbered/census.ts';
import { type NumberedRow, openNumbered, readAlleles, warnOfCounts } from '../numbered/table.ts';
import { type Head, type OpenContext, originOf, type ReadOptions, type Source } from '../reader.ts';
import { withPopulationPrefix } from '../sample-names.ts';
import { otherRow, sampleLines } from '../totals.ts';

interface Counts {
  line: number;
  separator: Separator;
  locusCount: number;
  sampleCount: number;
  sizes: number[];
}

/** GenAlEx's first row has the numbers of loci, samples and populations, and then the size of each population. */
function findCounts({ lines }: Head): Counts | undefined {
  for (const { bytes, number: line } of lines.slice(0, 5)) {
    for (const separator of ['\t', ',', ';'] as const) {
      const cells = cellsOf(bytes, separator, 2048).map((cell) =>
        /^[1-9]\d{0,8}$/.test(cell) ? Number(cell) : Number.NaN,
      );
      const [locusCount, sampleCount, populationCount] = cells;
      const sizes = cells.slice(3, 3 + populationCount);
      const isWhole = locusCount > 0 && sizes.length === populationCount && sum(sizes) === sampleCount;
      // Any row of small numbers may add up so; here only the regions' sizes can follow, which add up too.
      const regions = cells.slice(4 + populationCount).filter((size) => size > 0);
      if (isWhole && [0, sampleCount].includes(sum(regions))) {
        return { line, separator, locusCount, sampleCount, sizes };
      }
    }
  }
  return undefined;
}

export const recognise = (head: Head): boolean => findCounts(head) !== undefined;

/** Coordinates and regions follow the loci. */
const MOST_TRAILING = 20;
const MOST_PLOIDY = 12;

interface Layout extends Counts {
  cellsPerLocus: number;
  /** From the second row, for samples whose own cell is empty. */
  populations: string[];
  /** The titles of the columns after the loci. */
  trailing: string[];
}

async function* sampleRows(file: TextFile, lines: AsyncIterable<Line>, layout: Layout): AsyncGenerator<NumberedRow> {
  const { sampleCount, locusCount, cellsPerLocus, sizes, populations, trailing } = layout;
  const width = 2 + locusCount * cellsPerLocus;
  let [count, group, groupEnd] = [0, 0, sizes[0]];
  for await (const { bytes, number, progress } of lines) {
    if (count++ === groupEnd) groupEnd += sizes[++group];
    const place = { file: file.path, line: number };
    if (count > sampleCount)
      throw dataError(`the first row declares ${counted(sampleCount, 'sample')}, but there are more.`, place);
    const cursor = new CellCursor(layout.separator).open(bytes);
    const [name, population] = cursor.take(2);
    const sample: NumberedRow['sample'] = { name, population: population || populations[group] || `pop${group + 1}` };
    const read = (alleles: Int32Array): void => {
      if (cellsPerLocus === 1) alleles.fill(NO_SECOND);
      const at = { ...place, sample: name };
      const found = 2 + readAlleles(cursor, alleles, { leading: 2, cellsPerLocus, takesBases: true }, at);
      if (found < width)
        throw widthError(found, `${counted(locusCount, 'locus needs', 'loci need')} ${grouped(width)}`, at);
      const cells = cursor.take(trailing.length);
      const titled = trailing.flatMap((title, column) => (title ? [[title, cells[column] ?? '']] : []));
      if (titled.length > 0) sample.columns = Object.fromEntries(titled);
    };
    yield { sample, place, progress, read };
  }
  if (count === sampleCount) return;
  throw dataError(`the first row declares ${counted(sampleCount, 'sample')}, but the file has ${grouped(count)}.`, {
    file: file.path,
    line: layout.line,
  });
}

/** An empty column parts the loci from what follows. Alleles in its place are of more loci, or of polyploids. */
function refuseMoreAlleles(
  titles: string[],
  calls: string[][],
  next: number,
  { locusCount, line }: Counts,
  file: string,
): void {
  const known = new Set(['0', '1', '2', '3', '4', ...calls.flatMap((cells) => cells.slice(0, next))]);
  const holdsAlleles = (column: number): boolean =>
    calls.some((cells) => cells[column]) && calls.every((cells) => !cells[column] || known.has(cells[column]));
  let end = next;
  while (holdsAlleles(end)) end++;
  // A few titled columns may be the user's own, such as a sex and a plot.
  if (end === next || (end - next < 4 && titles[next] && titles[next + 1])) return;
  const declared = `the first row declares ${counted(locusCount, 'locus', 'loci')}`;
  const ploidy = end / locusCount;
  if (Number.isInteger(ploidy) && ploidy > 2 && !(titles[2] && !titles[1])) {
    const problem = `${declared}, and the rows have ${ploidy} columns for each, so the samples are polyploid.`;
    throw dataError(`${problem} Only diploid and haploid calls are read.`, { file, line });
  }
  const more = titles[next] ? `${quoted(titles[next])} follows` : 'more alleles follow';
  throw dataError(`${declared}, but ${more} the last without an empty column between.`, { file, line });
}

/** GenAlEx goes by the sizes in the first row, and other programs by each sample's own cell, as here. */
function checkSizes(samples: Sample[], { sizes }: Counts, file: string, context: OpenContext): Sample[] {
  const found = [
    ...rollup(
      samples,
      ({ length }) => length,
      ({ population }) => population,
    ).values(),
  ];
  if (String(sort(found)) === String(sort(sizes))) return samples;
  const [stated, seen] = [sizes, found].map((counts) => firstFew(counts.map(grouped), 6));
  warnOfCounts(
    `The first row of ${file} gives populations of ${stated} samples, but their labels make ${seen}.`,
    context,
  );
  return samples;
}

export async function openText(head: Head, options: ReadOptions, context: OpenContext): Promise<Source | undefined> {
  const { file } = head;
  const counts = findCounts(head);
  if (!counts) return undefined;
  const { separator, locusCount, line } = counts;
  checkRoomForSnps(2 * locusCount, context);
  const cellsIn = ({ bytes }: Line): string[] =>
    cellsOf(bytes, separator, 2 + MOST_PLOIDY * locusCount + MOST_TRAILING);
  const lines = await wholeLines(file, 40, line + 1);
  // The row of the title and the populations' names may be empty.
  const hasTitles = !(lines[0]?.number === line + 2 && cellsIn(lines[0])[2]);
  const [header, ...below] = lines.slice(Number(hasTitles));
  const rows = below.filter(({ bytes }) => !isComment(bytes) && !otherRow(new CellCursor(separator).open(bytes)));
  if (rows.length === 0) throw dataError('the file has no samples.', { file: file.path });
  const [titles, place] = [cellsIn(header).slice(2), { file: file.path, line: header.number }];
  const calls = rows.map((row) => cellsIn(row).slice(2));
  // An empty column parts the loci from whatever follows.
  const cellsPerLocus = calls.some((cells) => cells[locusCount]) ? 2 : 1;
  const alleles = calls.flatMap((cells) => cells.slice(0, locusCount * cellsPerLocus));
  if (cellsPerLocus === 1 && alleles.every((cell) => /^(0|1|-1|)$/.test(cell))) {
    throw dominantError('each locus has one column of 0 and 1', { file: file.path });
  }
  if (cellsPerLocus === 1 && locusCount > 1 && !titles[1] && titles[2]) {
    throw dataError(
      `the first row declares ${counted(locusCount, 'locus', 'loci')}, but the rows have two columns each for fewer.`,
      { file: file.path, line },
    );
  }
  const next = locusCount * cellsPerLocus;
  refuseMoreAlleles(titles, calls, next, counts, file.path);
  const ids = Array.from({ length: locusCount }, (_, locus) => titles[locus * cellsPerLocus] || `snp${locus + 1}`);
  const layout: Layout = {
    ...counts,
    cellsPerLocus,
    populations: hasTitles ? cellsOf(lines[0].bytes, separator, 3 + counts.sizes.length).slice(3) : [],
    trailing: titles.slice(next, next + MOST_TRAILING),
  };
  const untitled = calls.flatMap((cells) =>
    [...cells.keys()].slice(next).filter((at) => cells[at] && !layout.trailing[at - next]),
  );
  if (untitled.length > 0) {
    const columns = firstFew([...new Set(untitled)].map((column) => String(column + 3)));
    context.say('Note', `Nothing is taken from column ${columns} of ${file.path}, after the loci.`);
  }
  const samplesOnly = sampleLines(file.path, separator, header.number, context);
  return openNumbered(
    {
      origin: originOf(file, 'genalex', options.map),
      snps: await placeSnps(snpsNamed(ids, place), options.map, context),
      rows: () => sampleRows(file, samplesOnly(readLines(file, { dropsComments: true })), layout),
      missing: 0,
      areBases: alleles.some((cell) => /^[ACGT]$/i.test(cell)),
      nameSamples: (samples) => withPopulationPrefix(checkSizes(samples, counts, file.path, context), context),
    },
    options,
    context,
  );
}
