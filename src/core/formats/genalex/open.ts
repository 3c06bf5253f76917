/** GenAlEx (guide to version 6.5): three rows of counts and titles, then a name, a population and the alleles. */
import { sum } from 'd3-array';
import { dataError } from '../../errors.ts';
import { CellCursor, cellsOf, type Separator } from '../../text/cells.ts';
import { counted, grouped, quoted } from '../../text/phrases.ts';
import { type Line, readLines, type TextFile } from '../../text/text-file.ts';
import { widthError } from '../fields.ts';
import { wholeLines } from '../first-lines.ts';
import { dominantError } from '../misreading.ts';
import { checkRoomForSnps, placeSnps, snpsNamed } from '../named-snps.ts';
import { NO_SECOND } from '../numbered/census.ts';
import { type NumberedRow, openNumbered, readAlleles } from '../numbered/table.ts';
import { type Head, type OpenContext, originOf, type ReadOptions, type Source } from '../reader.ts';
import { withPopulationPrefix } from '../sample-names.ts';
import { withoutTotals } from '../totals.ts';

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

interface Layout extends Counts {
  headerLine: number;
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
    if (number <= layout.headerLine) continue;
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

export async function openText(head: Head, options: ReadOptions, context: OpenContext): Promise<Source | undefined> {
  const { file } = head;
  const counts = findCounts(head);
  if (!counts) return undefined;
  const { separator, locusCount, line } = counts;
  checkRoomForSnps(2 * locusCount, context);
  const cellsIn = ({ bytes }: Line): string[] => cellsOf(bytes, separator, 2 + 2 * locusCount + MOST_TRAILING);
  const lines = await wholeLines(file, 40, line + 1);
  // The row of the title and the populations' names may be empty.
  const hasTitles = !(lines[0]?.number === line + 2 && cellsIn(lines[0])[2]);
  const [header, ...rows] = lines.slice(Number(hasTitles));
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
  if (titles[next] && calls.every((cells) => /^[0-4ACGT]$/i.test(cells[next] ?? '')) && !titles[next + 1]) {
    throw dataError(
      `the first row declares ${counted(locusCount, 'locus', 'loci')}, but ${quoted(titles[next])} follows the last without an empty column between.`,
      { file: file.path, line },
    );
  }
  const ids = Array.from({ length: locusCount }, (_, locus) => titles[locus * cellsPerLocus] || `snp${locus + 1}`);
  const layout: Layout = {
    ...counts,
    headerLine: header.number,
    cellsPerLocus,
    populations: hasTitles ? cellsOf(lines[0].bytes, separator, 3 + counts.sizes.length).slice(3) : [],
    trailing: titles.slice(locusCount * cellsPerLocus),
  };
  const samplesOnly = withoutTotals(file.path, separator, context);
  return openNumbered(
    {
      origin: originOf(file, 'genalex', options.map),
      snps: await placeSnps(snpsNamed(ids, place), options.map, context),
      rows: () => sampleRows(file, samplesOnly(readLines(file, { dropsComments: true })), layout),
      missing: 0,
      areBases: alleles.some((cell) => /^[ACGT]$/i.test(cell)),
      nameSamples: (samples) => withPopulationPrefix(samples, context),
    },
    options,
    context,
  );
}
