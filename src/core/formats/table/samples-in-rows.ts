import type { Sample } from '../../genotypes/samples.ts';
import type { Snp } from '../../genotypes/snp.ts';
import { CellCursor, isComment } from '../../text/cells.ts';
import { readLines } from '../../text/text-file.ts';
import { knownAllele, parseAlleles } from '../calls/alleles.ts';
import { codingNamed } from '../calls/codings.ts';
import { parseChromosome, parsePosition, parseStrand, rowLengthError } from '../fields.ts';
import { inBatches, placeSnps, snpsCounted, snpsNamed } from '../named-snps.ts';
import { type NumberedRow, openNumbered, readAlleles } from '../numbered/table.ts';
import type { OpenContext, Origin, ReadOptions, Source } from '../reader.ts';
import { withPopulationPrefix } from '../sample-names.ts';
import type { SampleRow } from '../sample-rows/table.ts';
import { cellReader } from '../sample-rows/table.ts';
import { openSampleTable } from '../sample-rows/transpose.ts';
import { sampleLines } from '../totals.ts';
import type { Layout } from './layout.ts';
import { mayHoldNames, sampleColumns, snpField } from './titles.ts';

type Row = Omit<SampleRow, 'read'> & { cursor: CellCursor };

function describeSnps({ file, names, described, above }: Layout): { snps: Snp[]; listed: string[][] } {
  const snps = snpsNamed(names, { file: file.path, line: above.number });
  const listed = names.map(() => ['', '']);
  for (const { label, line, cells } of described) {
    const [field, place] = [snpField(label), { file: file.path, line }];
    for (const [index, cell] of cells.entries()) {
      if (field === 'chrom') snps[index].chrom = parseChromosome(cell, place);
      else if (field === 'pos') snps[index].pos = parsePosition(cell, place);
      else if (field === 'strand') snps[index].strand = parseStrand(cell, place);
      else if (field === 'alleles') listed[index] = parseAlleles(cell);
      else if (field === 'allele1' || field === 'allele2')
        listed[index][Number(field === 'allele2')] = knownAllele(cell);
    }
  }
  return { snps, listed };
}

function readNumbers({ cursor, sample, place }: Row, alleles: Int32Array, leading: number): void {
  const found =
    readAlleles(cursor, alleles, { leading, cellsPerLocus: 2 }, { ...place, sample: sample.name }) + cursor.countRest();
  if (found !== alleles.length) throw rowLengthError(leading + found, leading + alleles.length, place);
}

/** Where no title means a name, a column such as `family` gives the names if no two samples share a value in it. */
function namedByColumn(samples: Sample[], origin: Origin, context: OpenContext): Sample[] {
  const valuesIn = (title: string): string[] => samples.map(({ columns }) => columns?.[title] ?? '');
  const title = Object.keys(samples[0]?.columns ?? {}).find(
    (each) => mayHoldNames(each) && new Set(valuesIn(each).filter(Boolean)).size === samples.length,
  );
  if (title === undefined) {
    origin.hasMadeUpNames = true;
    context.say(
      'Note',
      `No column of ${origin.path} names the samples, so they are called sample1, sample2 and so on.`,
    );
    return samples;
  }
  context.say('Note', `The names of the samples come from the column ${title}.`);
  return valuesIn(title).map((name, index) => ({ ...samples[index], name }));
}

export async function openSampleRows(
  layout: Layout,
  origin: Origin,
  options: ReadOptions,
  context: OpenContext,
): Promise<Source> {
  const { file, separator, leading, trailing, above } = layout;
  const { name, sampleOf } = sampleColumns([...leading, ...trailing]);
  const { snps: named, listed } = describeSnps(layout);
  const isCounted = above.number === 0;
  const snps = await (isCounted
    ? snpsCounted(named.length, options.map, context)
    : placeSnps(named, options.map, context));
  const coding = codingNamed(layout.coding);
  const samplesOnly = sampleLines(file.path, separator, above.number, context);

  async function* eachRow(): AsyncGenerator<Row> {
    let count = 0;
    for await (const { bytes, number, progress } of samplesOnly(readLines(file))) {
      // A name may start with #.
      if (isComment(bytes) && new CellCursor(separator).open(bytes).countRest() < leading.length + snps.length)
        continue;
      const cursor = new CellCursor(separator).open(bytes);
      const cells = cursor.take(leading.length);
      if (trailing.length > 0) cells.push(...cursor.cutAfter(snps.length * (coding.split ? 2 : 1), trailing.length));
      count++;
      const sample = sampleOf(cells, name < 0 ? `sample${count}` : (cells[name] ?? ''));
      yield { cursor, sample, place: { file: file.path, line: number }, progress };
    }
  }
  async function* numberedRows(): AsyncGenerator<NumberedRow> {
    for await (const row of eachRow()) yield { ...row, read: (alleles) => readNumbers(row, alleles, leading.length) };
  }
  async function* rows(): AsyncGenerator<SampleRow> {
    for await (const row of eachRow()) yield { ...row, read: cellReader(row.cursor, coding, row, snps) };
  }
  const nameSamples = (samples: Sample[]): Sample[] =>
    name < 0 ? namedByColumn(samples, origin, context) : withPopulationPrefix(samples, context);
  if (layout.isNumbered)
    return openNumbered({ origin, snps, rows: numberedRows, areBases: false, nameSamples }, options, context);
  const table = { origin, snpCount: snps.length, coding, rows, snps: () => inBatches(snps, (index) => listed[index]) };
  return openSampleTable(table, context, nameSamples);
}
