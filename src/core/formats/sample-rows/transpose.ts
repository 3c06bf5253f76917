/** Turns a file with samples in rows into packed blocks on disk, within the memory budget. */
import { dataError } from '../../errors.ts';
import { rowBytesFor } from '../../genotypes/packing.ts';
import { checkSamples, type Sample } from '../../genotypes/samples.ts';
import { type TransposedFile, Transposer } from '../../genotypes/transposer.ts';
import { checkMemory, checkName, checkSampleCount, MEGABYTE } from '../../limits.ts';
import { counted } from '../../text/phrases.ts';
import { withScratch } from '../../wasm/machine.ts';
import { chooseAlleles, letterOf } from '../calls/alleles.ts';
import { describeUnknownCode, PLACE_LETTERS } from '../calls/call-cells.ts';
import { type AlleleColumns, LetterRow, NO_LETTER } from '../calls/letters.kernel.ts';
import { refuseMisreading } from '../misreading.ts';
import type { OpenContext, Source } from '../reader.ts';
import { count, type Tally } from '../tally.ts';
import { packBands, type UnexpectedLetter } from './bands.ts';
import type { SampleRow, SamplesInRows } from './table.ts';

/** The calls by SNP, coded against the letters in `columns`. */
export interface Transposed {
  samples: Sample[];
  columns: AlleleColumns;
  calls: TransposedFile;
  phase?: TransposedFile;
  tally: Tally;
  /** The copies of each letter, for the SNPs that have more than two. */
  crowded: Map<number, Map<string, number>>;
}

/** The letter planes, and the transposer's smallest tile in three copies. */
const BYTES_PER_SNP = 64;
const MOST_NAME_BYTES = 128 * MEGABYTE;

async function eachRow(
  table: SamplesInRows,
  context: OpenContext,
  visit: (letters: LetterRow, row: SampleRow) => void,
): Promise<void> {
  const columns = context.choices?.get(table.origin.path)?.columns;
  const chosen = columns && new Set(columns);
  let [column, sinceReport] = [0, 0];
  for await (const row of table.rows()) {
    withScratch((scratch) => {
      const letters = new LetterRow(scratch, table.snpCount, table.coding, table.phased === true);
      if (chosen?.has(column++) === false) for (const plane of letters.letters()) plane.fill(NO_LETTER);
      else row.read(letters);
      visit(letters, row);
    });
    sinceReport += table.snpCount + 1000;
    if (sinceReport < 2_000_000) continue;
    sinceReport = 0;
    await context.progress('Reading samples', row.progress);
  }
}

async function transposeRows(table: SamplesInRows, columns: AlleleColumns, context: OpenContext): Promise<Transposed> {
  // This much makes tiles of some thousand samples, so a small file gets no large buffer.
  const memoryBytes = Math.min(context.memoryBytes, table.snpCount * 32_768);
  const transposer = (name: string): Transposer =>
    new Transposer(table.snpCount, context.scratchPath(name), memoryBytes);
  const calls = transposer('calls');
  let phase = table.phased ? transposer('phase') : undefined;
  const samples: Sample[] = [];
  const tally: Tally = {};
  let nameBytes = 0;
  const visit = (letters: LetterRow, { sample, place }: SampleRow): void => {
    checkSampleCount(samples.push(sample), place);
    nameBytes += checkName(sample.name, place).length;
    nameBytes +=
      Object.values({ ...sample.pedigree, ...sample.columns }).join('').length + (sample.population?.length ?? 0);
    if (nameBytes > MOST_NAME_BYTES)
      throw dataError('the names of the samples exceed the limit of 128 MB in all.', place);
    const packed = letters.packSample(columns);
    // Adding a row may run a kernel, after which the views are dead.
    const phaseRow = packed.phase?.slice();
    calls.add(packed.calls);
    if (phaseRow && !phase) {
      phase = transposer('phase');
      for (let earlier = 1; earlier < samples.length; earlier++) phase.add(new Uint8Array(phaseRow.length));
    }
    phase?.add(phaseRow ?? new Uint8Array(rowBytesFor(table.snpCount)));
    count(tally, 'halfCall', packed.halfCalls);
    count(tally, 'otherAllele', packed.thirds);
  };
  await eachRow(table, context, visit);
  return { samples, columns, calls: calls.finish(), phase: phase?.finish(), tally, crowded: new Map() };
}

/** A SNP with a third letter needs a pass to count its letters, and another to code it against the commonest two. */
async function recodeCrowded(table: SamplesInRows, columns: AlleleColumns, context: OpenContext): Promise<Transposed> {
  const crowded = new Map<number, Map<string, number>>();
  columns.strays.forEach((stray, snp) => {
    if (stray) crowded.set(snp, new Map());
  });
  await eachRow(table, context, (row) => {
    const [firsts, seconds] = row.letters();
    for (const [snp, copies] of crowded) {
      if (firsts[snp] === NO_LETTER || seconds[snp] === NO_LETTER) continue;
      for (const letter of String.fromCharCode(firsts[snp], seconds[snp]))
        copies.set(letter, (copies.get(letter) ?? 0) + 1);
    }
  });
  let index = 0;
  for await (const batch of table.snps()) {
    for (const { listed } of batch) {
      const copies = crowded.get(index);
      if (copies) {
        const { allele1, allele2 } = chooseAlleles(listed, copies);
        [columns.alleles1[index], columns.alleles2[index]] = [letterOf(allele1), letterOf(allele2)];
      }
      index++;
    }
  }
  return { ...(await transposeRows(table, columns, context)), crowded };
}

/** Finds the sample that has a letter which its SNP cannot have, and throws. */
async function reportLetter(
  table: SamplesInRows,
  { index, name, letter }: UnexpectedLetter,
  context: OpenContext,
): Promise<never> {
  await eachRow(table, context, (row, { place, sample }) => {
    const call = String.fromCharCode(...row.letters().map((plane) => plane[index]));
    if (call.includes(letter))
      throw dataError(`at ${name}, ${describeUnknownCode(call, table.coding)}`, { ...place, sample: sample.name });
  });
  throw dataError('the file changed while it was being read.', { file: table.origin.path });
}

/** `nameSamples` may rename the samples once all are known. */
export async function openSampleTable(
  table: SamplesInRows,
  context: OpenContext,
  nameSamples = (samples: Sample[]): Sample[] => samples,
): Promise<Source> {
  const { snpCount, origin, coding } = table;
  if (snpCount === 0) throw dataError('the file has no SNPs.', { file: origin.path });
  const what = `Reading ${counted(snpCount, 'SNP')} with samples in rows`;
  checkMemory(
    snpCount * BYTES_PER_SNP * (table.phased ? 2 : 1),
    context.memoryBytes,
    what,
    'split the file by chromosome',
  );
  const plane = (letter: number): Uint8Array => new Uint8Array(snpCount).fill(coding.byPlace ? letter : 0);
  const columns = { alleles1: plane(PLACE_LETTERS[0]), alleles2: plane(PLACE_LETTERS[1]), strays: plane(0) };

  let transposed = await transposeRows(table, columns, context);
  const samples = nameSamples(transposed.samples);
  checkSamples(samples, { file: origin.path });
  if (columns.strays.some(Boolean)) transposed = await recodeCrowded(table, columns, context);
  refuseMisreading(transposed.tally, samples.length * snpCount, origin.path);
  const packed = await packBands(table, transposed, context);
  if ('letter' in packed) return reportLetter(table, packed, context);
  return { ...packed.writer.finish(samples, origin), dependsOnChoice: packed.dependsOnChoice };
}
