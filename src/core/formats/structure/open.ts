import { sum } from 'd3-array';
import { ambiguity, dataError } from '../../errors.ts';
import { CellCursor, isComment, type Separator } from '../../text/cells.ts';
import { counted, grouped } from '../../text/phrases.ts';
import { type Line, readLines, type TextFile } from '../../text/text-file.ts';
import { widthError } from '../fields.ts';
import { dominantError } from '../misreading.ts';
import { placeSnps, remainingTitles, snpsCounted, snpsNamed } from '../named-snps.ts';
import { NO_SECOND } from '../numbered/census.ts';
import { HALVES_ARE_HAPLOID, type NumberedRow, openNumbered, readAlleles, saysBases } from '../numbered/table.ts';
import { type Head, type OpenContext, originOf, type ReadOptions, type Source } from '../reader.ts';
import { withPopulationPrefix } from '../sample-names.ts';
import { type MainParameters, MOST_LEADING, mainParametersOf, type Shape, shapeOf } from './layout.ts';

export { isStructure as recognise } from './layout.ts';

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

async function* sampleRows(file: TextFile, separator: Separator, layout: Layout): AsyncGenerator<NumberedRow> {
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
  for await (const line of readLines(file, { dropsComments: true })) {
    if (line.number < layout.firstLine) continue;
    const cursor = new CellCursor(separator).open(line.bytes);
    if (held.push({ line, cursor, cells: cursor.take(leading) }) < rowsPerSample) continue;
    const [rows, { cells }] = [held, held[0]];
    if (hasNames && rows.some((row) => row.cells[0] !== cells[0])) throw lacksRow();
    held = [];
    const name = hasNames ? cells[0] : `sample${++count}`;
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
        ...originOf(file, 'structure', stated?.path, options.map),
        hasMadeUpNames: !layout.hasNames || (!ids && options.map === undefined),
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
