/** FSTAT (Goudet 1995): a line of counts, a line for each locus, then for each sample its population's number and genotypes. */
import { dataError, type FailureDetails } from '../../errors.ts';
import type { Sample } from '../../genotypes/samples.ts';
import { CellCursor } from '../../text/cells.ts';
import { decodeText } from '../../text/decode.ts';
import { counted, grouped, quoted } from '../../text/phrases.ts';
import { readLines, type TextFile } from '../../text/text-file.ts';
import { isMissingWord } from '../calls/codings.ts';
import { plainNumber, widthError } from '../fields.ts';
import { checkRoomForSnps, placeSnps, snpsNamed } from '../named-snps.ts';
import { NO_SECOND } from '../numbered/census.ts';
import { type NumberedRow, openNumbered, warnOfCounts } from '../numbered/table.ts';
import { type Head, type OpenContext, originOf, type ReadOptions, type Source } from '../reader.ts';
import { FIRST_LINE } from './format.ts';

interface Layout {
  populationCount: number;
  locusCount: number;
  highest: number;
  digits: number;
  /** The line of the last locus. */
  lastLocus: number;
}

/** A genotype is a number, so its first 0 may be left out. One with the digits of one allele is haploid. */
function readGenotypes(cursor: CellCursor, alleles: Int32Array, layout: Layout, place: FailureDetails): void {
  const { locusCount, highest, digits } = layout;
  let locus = 0;
  for (; locus < locusCount && cursor.next(); locus++) {
    const number =
      plainNumber(cursor.text, cursor.start, cursor.end) ?? (isMissingWord(cursor.string()) ? 0 : Number.NaN);
    const [first, second] = [Math.floor(number / 10 ** digits), number % 10 ** digits];
    if (!(first <= highest && second <= highest)) {
      const expected = `The first line allows two alleles of ${counted(digits, 'digit')} each, up to ${highest}.`;
      throw dataError(`at locus ${grouped(locus + 1)}, ${quoted(cursor.string())} is no genotype. ${expected}`, place);
    }
    const isHaploid = number > 0 && cursor.end - cursor.start <= digits;
    alleles[2 * locus] = isHaploid ? second : first;
    alleles[2 * locus + 1] = isHaploid ? NO_SECOND : second;
  }
  const found = locus + cursor.countRest();
  if (found === locusCount) return;
  throw widthError(
    1 + found,
    `a population and ${counted(locusCount, 'locus', 'loci')} need ${grouped(1 + locusCount)}`,
    place,
  );
}

async function* sampleRows(file: TextFile, layout: Layout): AsyncGenerator<NumberedRow> {
  let count = 0;
  for await (const { bytes, number, progress } of readLines(file, { dropsComments: true })) {
    if (number <= layout.lastLocus) continue;
    const [cursor, place] = [new CellCursor(' ').open(bytes), { file: file.path, line: number }];
    const [label = ''] = cursor.take(1);
    if (!/^\d{1,9}$/.test(label)) {
      const problem = `the row starts with ${quoted(label)}, where the number of a population should be.`;
      throw dataError(`${problem} The first line declares ${counted(layout.locusCount, 'locus', 'loci')}.`, place);
    }
    const sample = { name: `sample${++count}`, population: String(Number(label)) };
    yield { sample, place, progress, read: (alleles) => readGenotypes(cursor, alleles, layout, place) };
  }
}

async function readLoci(file: TextFile, after: number, count: number): Promise<{ ids: string[]; lastLocus: number }> {
  const ids: string[] = [];
  for await (const { bytes, number } of readLines(file, { dropsComments: true })) {
    if (number <= after) continue;
    const id = decodeText(bytes, 0, Math.min(bytes.length, 4096)).trim();
    if (/^\d+\s+\d+$|(\s+(\d+|NA)){2}$/.test(id)) break;
    if (ids.push(id) === count) return { ids, lastLocus: number };
  }
  const problem = `the first line declares ${counted(count, 'locus', 'loci')}, but the lines under it name ${grouped(ids.length)}.`;
  throw dataError(problem, { file: file.path, line: after });
}

export async function openText(
  { file, lines }: Head,
  options: ReadOptions,
  context: OpenContext,
): Promise<Source | undefined> {
  const [, populationCount, locusCount, highest, digits] = FIRST_LINE.exec(lines[0]?.text)?.map(Number) ?? [];
  if (!locusCount) return undefined;
  checkRoomForSnps(locusCount, context);
  const { ids, lastLocus } = await readLoci(file, lines[0].number, locusCount);
  const nameSamples = (samples: Sample[]): Sample[] => {
    const found = new Set(samples.map(({ population }) => population)).size;
    if (found !== populationCount)
      warnOfCounts(
        `${file.path} declares ${counted(populationCount, 'population')}, but has ${grouped(found)}.`,
        context,
      );
    context.say('Note', 'FSTAT names no samples, so they are called sample1, sample2 and so on.');
    return samples;
  };
  const table = {
    origin: { ...originOf(file, 'fstat', options.map), hasMadeUpNames: true },
    snps: await placeSnps(snpsNamed(ids, { file: file.path }), options.map, context),
    rows: () => sampleRows(file, { populationCount, locusCount, highest, digits, lastLocus }),
    missing: 0,
    areBases: false,
    nameSamples,
  };
  return openNumbered(table, options, context);
}
