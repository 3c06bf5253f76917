import { ambiguity, dataError, type FailureDetails } from '../../errors.ts';
import { CellCursor, isComment, type Separator } from '../../text/cells.ts';
import { counted, grouped, quoted } from '../../text/phrases.ts';
import { type Line, readLines, type TextFile } from '../../text/text-file.ts';
import { placeSnps, remainingTitles, snpsCounted, snpsNamed } from '../named-snps.ts';
import { NO_SECOND } from '../numbered/census.ts';
import { alleleNumberIn, HALVES_ARE_HAPLOID, type NumberedRow, openNumbered, saysBases } from '../numbered/table.ts';
import { dominantError } from '../other-markers.ts';
import { type Head, type OpenContext, originOf, type ReadOptions, type Source } from '../reader.ts';
import { withPopulationPrefix } from '../sample-names.ts';
import { MOST_LEADING, type Shape, shapeOf } from './layout.ts';
import { type MainParameters, mainParametersOf } from './parameters.ts';

interface Layout {
  firstLine: number;
  /** The row of locus names. */
  header?: Shape['header'];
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
  const leading = ['LABEL', 'POPDATA', 'POPFLAG', 'LOCDATA', 'PHENOTYPE', 'EXTRACOLS'].reduce(
    (sum, key) => sum + count(key),
    0,
  );
  const locusCount = count('NUMLOCI');
  const first = lines[count('MARKERNAMES') + count('MAPDISTANCES')];
  if (first?.width !== leading + locusCount * cellsPerLocus) {
    const need = `${counted(locusCount, 'locus', 'loci')} and the other columns in ${path} need ${grouped(leading + locusCount * cellsPerLocus)}`;
    throw dataError(`the row has ${counted(first?.width ?? 0, 'column')}, but the ${need}.`, {
      file,
      line: first?.number,
    });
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

function seenLayout(shape: Shape, { extraColumns }: ReadOptions, file: string): Layout {
  const { header, above, rows, width, isPaired } = shape;
  const under = above.find(({ number }) => header && number > header.line.number);
  // Map distances start with -1.
  if (under?.start.every((cell) => cell === '0' || cell === '1')) {
    throw dominantError('a row of recessive alleles follows the locus names', { file, line: under.number });
  }
  // Under a title that we do not know, numbered populations would pass for the first locus.
  const hasTitles = header !== undefined && header.titles > 0;
  const isDoubtful = hasTitles && isPaired && shape.leading === 1 && agreesInPairs(rows, 1);
  const shown = isDoubtful ? undefined : shape.leading;
  const leading = extraColumns === undefined ? (shown ?? leadingColumns(shape, file)) : extraColumns + 1;
  const cellsPerLocus = isPaired ? 1 : 2;
  const locusCount = (width - leading) / cellsPerLocus;
  if (!Number.isInteger(locusCount) || locusCount < 1 || leading > 10 * MOST_LEADING) {
    const problem = `after ${counted(leading, 'column')} for the sample, a row of ${grouped(width)} does not hold whole loci.`;
    throw dataError(problem, { file, line: rows[0].number, parameter: 'extraColumns' });
  }
  const named = hasTitles ? { ...header, titles: leading } : leading === shape.leading ? header : undefined;
  const rowsPerSample = 2 / cellsPerLocus;
  return {
    firstLine: rows[0].number,
    header: named,
    leading,
    hasNames: true,
    hasPopulations: leading > 1,
    rowsPerSample,
    cellsPerLocus,
    locusCount,
  };
}

/** Fills every `step`th place of `alleles` from `first` on. */
function readAlleles(
  cursor: CellCursor,
  alleles: Int32Array,
  first: number,
  layout: Layout,
  place: FailureDetails,
): void {
  const { leading, locusCount, cellsPerLocus } = layout;
  const cellCount = locusCount * cellsPerLocus;
  let cell = 0;
  for (; cell < cellCount && cursor.next(); cell++) {
    const allele = alleleNumberIn(cursor);
    if (allele === undefined)
      throw dataError(
        `in column ${leading + cell + 1}, ${quoted(cursor.string())} is no allele. Expected a whole number.`,
        place,
      );
    alleles[first + (cell * 2) / cellsPerLocus] = allele;
  }
  const found = leading + cell + cursor.countRest();
  if (found === leading + cellCount) return;
  throw dataError(
    `the row has ${counted(found, 'column')}, but the others have ${grouped(leading + cellCount)}.`,
    place,
  );
}

async function* sampleRows(file: TextFile, separator: Separator, layout: Layout): AsyncGenerator<NumberedRow> {
  const { hasNames, rowsPerSample, cellsPerLocus } = layout;
  let held: { line: Line; cursor: CellCursor; cells: string[] }[] = [];
  let count = 0;
  const lacksRow = (): Error =>
    dataError('the sample lacks its second row.', {
      file: file.path,
      line: held[0].line.number,
      sample: hasNames ? held[0].cells[0] : undefined,
    });
  for await (const line of readLines(file, { dropsComments: true })) {
    if (line.number < layout.firstLine) continue;
    const cursor = new CellCursor(separator).open(line.bytes);
    if (held.push({ line, cursor, cells: cursor.take(layout.leading) }) < rowsPerSample) continue;
    const [rows, { cells }] = [held, held[0]];
    if (hasNames && rows.some((row) => row.cells[0] !== cells[0])) throw lacksRow();
    held = [];
    const name = hasNames ? cells[0] : `sample${++count}`;
    const place = { file: file.path, line: rows[0].line.number };
    const read = (alleles: Int32Array): void => {
      if (rowsPerSample * cellsPerLocus === 1) alleles.fill(NO_SECOND);
      for (const [copy, row] of rows.entries())
        readAlleles(row.cursor, alleles, copy, layout, { ...place, line: row.line.number, sample: name });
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
  const layout = stated ? statedLayout(shape, stated, file.path) : seenLayout(shape, options, file.path);
  const { header, locusCount } = layout;
  const place = { file: file.path, line: header?.line.number };
  const titles =
    header && remainingTitles(new CellCursor(shape.separator).open(header.line.bytes), context).slice(header.titles);
  const ids = header?.namesAlleles ? titles?.filter((_, column) => column % 2 === 0) : titles;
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
  return openNumbered(
    {
      origin: {
        ...originOf(file, 'structure'),
        hasMadeUpNames: !layout.hasNames || (!ids && options.map === undefined),
        files: [file.path, stated?.path, options.map].filter((path) => path !== undefined),
      },
      snps,
      rows: () => sampleRows(file, shape.separator, layout),
      missing: stated?.number('MISSING') ?? (/\bStacks v\d/.test(comments) ? 0 : undefined),
      areBases: saysBases(comments + stated?.text),
      halvesAreHaploid: stated?.text.includes(HALVES_ARE_HAPLOID),
      phased: stated?.number('PHASED') === 1,
      nameSamples: (samples) => withPopulationPrefix(samples, context),
    },
    options,
    context,
  );
}
