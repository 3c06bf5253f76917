import { sum } from 'd3-array';
import { ambiguity, dataError } from '../../errors.ts';
import type { Sample } from '../../genotypes/samples.ts';
import { CellCursor, isComment, type Separator } from '../../text/cells.ts';
import { counted, firstFew, grouped } from '../../text/phrases.ts';
import { type Line, type LineOptions, readLines, type TextFile } from '../../text/text-file.ts';
import { widthError } from '../fields.ts';
import { dominantError } from '../misreading.ts';
import { placeSnps, remainingTitles, snpsCounted, snpsNamed } from '../named-snps.ts';
import { NO_SECOND } from '../numbered/census.ts';
import {
  HALVES_ARE_HAPLOID,
  type NumberedRow,
  openNumbered,
  readAlleles,
  saysBases,
  warnOfCounts,
} from '../numbered/table.ts';
import { type Head, type OpenContext, originOf, type ReadOptions, type Source } from '../reader.ts';
import { withPopulationPrefix } from '../sample-names.ts';
import { pairedTitles } from '../table/titles.ts';
import { namingComments } from '../totals.ts';
import {
  areAlleles,
  type MainParameters,
  MOST_LEADING,
  mainParametersOf,
  type Shape,
  shapeOf,
  TITLE,
} from './layout.ts';

export { isStructure as recognise } from './layout.ts';

interface Layout {
  firstLine: number;
  /** The row of locus names. */
  header?: Shape['header'];
  /** A sample's two rows have names such as ind1a and ind1b. */
  hasSuffixes?: boolean;
  leading: number;
  hasNames: boolean;
  hasPopulations: boolean;
  rowsPerSample: number;
  cellsPerLocus: number;
  locusCount: number;
}

function statedLayout(shape: Shape, { path, number }: MainParameters, file: string): Layout {
  const count = (key: string): number => Math.max(0, number(key) ?? 0);
  const ploidy = number('PLOIDY') ?? 2;
  if (ploidy !== 1 && ploidy !== 2)
    throw dataError(`PLOIDY is ${ploidy}, and only haploid and diploid calls are read.`, { file: path });
  if (count('RECESSIVEALLELES')) throw dominantError(`${path} sets RECESSIVEALLELES`, { file });
  if (count('PHASEINFO'))
    throw dataError('rows of phase probabilities (PHASEINFO) are not read. Take them out.', { file: path });
  const lines = [...shape.above, ...shape.rows];
  const cellsPerLocus = count('ONEROWPERIND') ? ploidy : 1;
  const leading = sum(['LABEL', 'POPDATA', 'POPFLAG', 'LOCDATA', 'PHENOTYPE', 'EXTRACOLS'], count);
  const locusCount = count('NUMLOCI');
  const first = lines[count('MARKERNAMES') + count('MAPDISTANCES')];
  if (first?.width !== leading + locusCount * cellsPerLocus) {
    const need = `${counted(locusCount, 'locus', 'loci')} and the other columns in ${path} need ${grouped(leading + locusCount * cellsPerLocus)}`;
    throw widthError(first?.width ?? 0, `the ${need}`, { file, line: first?.number });
  }
  return {
    firstLine: first.number,
    header: count('MARKERNAMES') ? { line: lines[0], titles: 0, namesAlleles: false } : undefined,
    leading,
    hasNames: count('LABEL') > 0,
    hasPopulations: count('POPDATA') > 0,
    rowsPerSample: ploidy / cellsPerLocus,
    cellsPerLocus,
    locusCount,
  };
}

function agreesInPairs(rows: Shape['rows'], column: number): boolean {
  return rows.every(({ start }, row) => row % 2 === 0 || start[column] === rows[row - 1].start[column]);
}

/** Without a header, the first loci look like a population and the columns that may follow it. */
function leadingColumns({ rows, width, isPaired }: Shape, file: string): number {
  const areWords = (column: number): boolean => rows.every(({ start }) => !/^(-?\d+|NA)$/.test(start[column] ?? '0'));
  const possible: number[] = [];
  for (let leading = 1; leading <= 6 && leading < width && (!isPaired || agreesInPairs(rows, leading - 1)); leading++) {
    if (!areWords(leading) && (isPaired || (width - leading) % 2 === 0)) possible.push(leading);
  }
  if (possible.length === 1) return possible[0];
  const choices = possible.map((leading) => ({
    value: String(leading - 1),
    meaning: `${['only the name', 'the name and the population'][leading - 1] ?? `the name, the population and ${leading - 2} more`}, then ${counted((width - leading) / (isPaired ? 1 : 2), 'locus', 'loci')}`,
  }));
  const found = 'this STRUCTURE file does not show in which column the alleles start.';
  const advice = `Give --extra-columns with the number of columns between the name and the first locus (1 for a population, 5 for fastStructure), or put its mainparams beside it.`;
  const details = { file, parameter: 'extraColumns' };
  throw choices.length > 0
    ? ambiguity(found, advice, { ...details, choices })
    : dataError(`${found} ${advice}`, details);
}

/** The names of the samples that these rows make, where each has two such as ind1a and ind1b. */
function suffixedNames(names: string[]): string[] | undefined {
  return names[0] === names[1] ? undefined : pairedTitles(names.slice(0, names.length & ~1));
}

/**
 * What a file shows once it is known to be STRUCTURE's. A row of names nearly as wide as the samples' has one for each
 * column: of haploids, of samples on two rows, or for each allele.
 */
function settled(shape: Shape): Shape & { isHaploid?: boolean; hasSuffixes?: boolean } {
  const { above, rows, width, header } = shape;
  if (header && shape.isPaired && header.titles === 0 && TITLE.test(header.line.start[0])) {
    const titles = header.line.start.findIndex((title) => !TITLE.test(title));
    return { ...shape, header: { ...header, titles }, leading: (shape.leading ?? 0) + titles };
  }
  if (header || shape.isPaired) return shape;
  const hasSuffixes = suffixedNames(rows.map(({ start }) => start[0])) !== undefined;
  const line = above.find((each) => each.width === above.at(-1)?.width);
  // R numbers the columns where it has no names.
  const isHeader = line && line.width <= width && line.width >= width - MOST_LEADING && !/^[VX]\d/.test(line.start[1]);
  if (!isHeader || areAlleles(line.start, true)) return { ...shape, isPaired: hasSuffixes, hasSuffixes };
  let titles = Number(line.width === width);
  while (TITLE.test(line.start[titles] ?? '')) titles++;
  const names = line.start.slice(titles);
  const namesAlleles = pairedTitles(names.slice(0, names.length & ~1)) !== undefined;
  const isPaired = hasSuffixes && !namesAlleles;
  const found = { header: { line, titles, namesAlleles }, leading: width - line.width + titles };
  return { ...shape, ...found, isPaired, hasSuffixes: isPaired, isHaploid: !isPaired && !namesAlleles };
}

/** A first sample whose row is too short or too long would pass for a title. */
function checkLinesAbove({ above, width, header }: Shape, file: string, context: OpenContext): void {
  const others = above.filter((line) => line !== header?.line);
  const misfit = others.find((line) => areAlleles(line.start, true) && line.width * 2 > width);
  if (misfit) throw widthError(misfit.width, `the others have ${grouped(width)}`, { file, line: misfit.number });
  const lines = firstFew(others.map(({ number }) => String(number)));
  if (others.length > 0) context.say('Note', `Line ${lines} of ${file}, above the samples, was not read.`);
}

/** With one name too many or too few for the loci, the population and the first locus change places. */
function checkSecondColumn(rows: Shape['rows'], leading: number, file: string, context: OpenContext): void {
  const mayBePopulation = agreesInPairs(rows, 1);
  if (leading === 1 && mayBePopulation)
    context.say('Note', 'By the row of names, column 2 is a locus. If it is the population, give --extra-columns 1.');
  if (leading === 1 || mayBePopulation) return;
  const problem = "by the row of names, column 2 is the population, but it differs between a sample's two rows.";
  throw dataError(`${problem} Give each locus its name.`, { file });
}

function seenLayout(found: Shape, { extraColumns }: ReadOptions, file: string, context: OpenContext): Layout {
  const shape = settled(found);
  const { header, above, rows, width, isPaired, isHaploid, hasSuffixes } = shape;
  checkLinesAbove(shape, file, context);
  const under = above.find(({ number }) => header && number > header.line.number);
  // Map distances start with -1.
  if (under?.start.every((cell) => cell === '0' || cell === '1')) {
    throw dominantError('a row of recessive alleles follows the locus names', { file, line: under.number });
  }
  // Under a title that we do not know, numbered populations would pass for the first locus.
  const isDoubtful =
    header !== undefined && header.titles > 0 && isPaired && shape.leading === 1 && agreesInPairs(rows, 1);
  const shown = isDoubtful ? undefined : shape.leading;
  const leading = extraColumns === undefined ? (shown ?? leadingColumns(shape, file)) : extraColumns + 1;
  const cellsPerLocus = isPaired || isHaploid ? 1 : 2;
  const locusCount = (width - leading) / cellsPerLocus;
  if (!Number.isInteger(locusCount) || locusCount < 1 || leading > 10 * MOST_LEADING) {
    const problem = `after ${counted(leading, 'column')} for the sample, a row of ${grouped(width)} does not hold whole loci.`;
    throw dataError(problem, { file, line: rows[0].number, parameter: 'extraColumns' });
  }
  if (header && isPaired && extraColumns === undefined) checkSecondColumn(rows, leading, file, context);
  if (isHaploid) context.say('Note', `${file} has one row a sample and one column a locus, so its calls are haploid.`);
  if (hasSuffixes)
    context.say('Note', `Rows such as ${rows[0].start[0]} and ${rows[1].start[0]} were read as one sample.`);
  // The names of the loci are the last in their row.
  const titles = header && Math.max(0, header.line.width - locusCount * (header.namesAlleles ? 2 : 1));
  const rowsPerSample = isPaired ? 2 : 1;
  return {
    firstLine: rows[0].number,
    header: header && { ...header, titles: titles !== undefined && titles <= leading ? titles : 0 },
    hasSuffixes,
    leading,
    hasNames: true,
    hasPopulations: leading > 1,
    rowsPerSample,
    cellsPerLocus,
    locusCount,
  };
}

async function* sampleRows(
  file: TextFile,
  separator: Separator,
  layout: Layout,
  comments: LineOptions,
): AsyncGenerator<NumberedRow> {
  const { hasNames, rowsPerSample, cellsPerLocus, leading } = layout;
  const width = leading + layout.locusCount * cellsPerLocus;
  let held: { line: Line; cursor: CellCursor; cells: string[] }[] = [];
  let count = 0;
  const lacksRow = (): Error =>
    dataError('the sample lacks its second row.', {
      file: file.path,
      line: held[0].line.number,
      sample: hasNames ? held[0].cells[0] : undefined,
    });
  for await (const line of readLines(file, comments)) {
    if (line.number < layout.firstLine) continue;
    const cursor = new CellCursor(separator).open(line.bytes);
    if (held.push({ line, cursor, cells: cursor.take(leading) }) < rowsPerSample) continue;
    const [rows, { cells }] = [held, held[0]];
    const names = rows.map((row) => row.cells[0]);
    const shared = layout.hasSuffixes ? suffixedNames(names)?.[0] : names.at(-1) === names[0] ? names[0] : undefined;
    const name = hasNames ? shared : `sample${++count}`;
    if (name === undefined) throw lacksRow();
    held = [];
    const place = { file: file.path, line: rows[0].line.number };
    const read = (alleles: Int32Array): void => {
      if (rowsPerSample * cellsPerLocus === 1) alleles.fill(NO_SECOND);
      for (const [copy, { cursor, line }] of rows.entries()) {
        const at = { ...place, line: line.number, sample: name };
        const found = leading + readAlleles(cursor, alleles, { leading, cellsPerLocus, copy }, at) + cursor.countRest();
        if (found !== width) throw widthError(found, `the others have ${grouped(width)}`, at);
      }
    };
    const population = layout.hasPopulations ? cells[Number(hasNames)] : undefined;
    yield {
      sample: { name, population: /^(-9|NA)$/.test(population ?? '') ? undefined : population },
      place,
      progress: line.progress,
      read,
    };
  }
  if (held.length > 0) throw lacksRow();
}

export async function openText(head: Head, options: ReadOptions, context: OpenContext): Promise<Source> {
  const { file } = head;
  const shape = await shapeOf(head);
  if (!shape)
    throw dataError('the first lines hold no row of a name and numbered alleles, as STRUCTURE has.', {
      file: file.path,
    });
  const stated = mainParametersOf(file.path);
  const layout = stated ? statedLayout(shape, stated, file.path) : seenLayout(shape, options, file.path, context);
  const { header, locusCount } = layout;
  const place = { file: file.path, line: header?.line.number };
  const titles =
    header && remainingTitles(new CellCursor(shape.separator).open(header.line.bytes), context).slice(header.titles);
  const ids = header?.namesAlleles
    ? titles && (pairedTitles(titles) ?? titles.filter((_, column) => column % 2 === 0))
    : titles;
  if (ids && ids.length !== locusCount) {
    throw dataError(
      `the row names ${counted(ids.length, 'locus', 'loci')}, but the samples have ${grouped(locusCount)}.`,
      place,
    );
  }
  const snps = ids
    ? await placeSnps(snpsNamed(ids, place), options.map, context)
    : await snpsCounted(locusCount, options.map, context);
  const comments = head.lines
    .filter(({ bytes }) => isComment(bytes))
    .map(({ text }) => text)
    .join('\n');
  const lineOptions = namingComments(file.path, shape.separator, shape.width, context);
  const unused = layout.leading - Number(layout.hasNames) - Number(layout.hasPopulations);
  if (unused > 0) context.say('Note', `Nothing is taken from the last ${counted(unused, 'column')} before the loci.`);
  const nameSamples = (samples: Sample[]): Sample[] => {
    const [number, found] = [stated?.number('NUMINDS') ?? samples.length, grouped(samples.length)];
    if (number !== samples.length)
      warnOfCounts(`${stated?.path} declares ${counted(number, 'sample')}, but ${file.path} has ${found}.`, context);
    return withPopulationPrefix(samples, context);
  };
  return openNumbered(
    {
      origin: {
        ...originOf(file, 'structure', stated?.path, options.map),
        hasMadeUpNames: !layout.hasNames || (!ids && options.map === undefined),
      },
      snps,
      rows: () => sampleRows(file, shape.separator, layout, lineOptions),
      missing: stated?.number('MISSING') ?? (/\bStacks v\d/.test(comments) ? 0 : undefined),
      areBases: saysBases(comments + stated?.text),
      halvesAreHaploid: stated?.text.includes(HALVES_ARE_HAPLOID),
      phased: stated?.number('PHASED') === 1,
      nameSamples,
    },
    options,
    context,
  );
}
