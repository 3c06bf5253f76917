/** Joins transposed calls with their SNPs, and settles each SNP's alleles now that all its calls are known. */

import { rmSync } from 'node:fs';
import { dataError } from '../../errors.ts';
import { type Block, pickSnps } from '../../genotypes/block.ts';
import { countCodes } from '../../genotypes/counts.kernel.ts';
import { type Recoding, recodeRows } from '../../genotypes/packed.kernel.ts';
import { CALL_A, CALL_B, CALL_H, CALL_MISSING } from '../../genotypes/packing.ts';
import { snpName } from '../../genotypes/snp.ts';
import { SnpColumns } from '../../genotypes/snp-columns.ts';
import { readBand } from '../../genotypes/transposer.ts';
import {
  type AlleleChoice,
  acceptAlleles,
  chooseAlleles,
  isExpectedLetter,
  isSnpChoice,
  letterOf,
  listedAlleles,
} from '../calls/alleles.ts';
import { RowChooser } from '../choice.ts';
import { PackedWriter, packBlock, snpsPerBlock } from '../packed/file.ts';
import type { OpenContext } from '../reader.ts';
import { count, type Tally } from '../tally.ts';
import type { ListedSnp, SamplesInRows } from './table.ts';
import type { Transposed } from './transpose.ts';

export interface UnexpectedLetter {
  index: number;
  name: string;
  letter: string;
}

const SWAP_CALLS: Recoding = [CALL_B, CALL_H, CALL_A, CALL_MISSING];
const SWAP_PHASE: Recoding = [0, 2, 1, 3];

function swapAlleles({ sampleCount, rowBytes, calls, phase }: Block, rows: readonly number[]): void {
  const swap = (codes: Uint8Array, recoding: Recoding): void => {
    const swapped = recodeRows(codes, recoding, { columnCount: sampleCount, rowBytes, targetRowBytes: rowBytes });
    for (const row of rows) codes.set(swapped.subarray(row * rowBytes, (row + 1) * rowBytes), row * rowBytes);
  };
  if (rows.length > 0) swap(calls, SWAP_CALLS);
  if (rows.length > 0 && phase) swap(phase, SWAP_PHASE);
}

function copiesOfLetters(
  { columns, crowded, samples }: Transposed,
  index: number,
  calls: Uint8Array,
): Map<string, number> {
  const [heterozygotes, seconds, missing] = countCodes(calls);
  const second = heterozygotes + 2 * seconds;
  const copies = new Map<string, number>();
  if (columns.alleles1[index])
    copies.set(String.fromCharCode(columns.alleles1[index]), 2 * (samples.length - missing) - second);
  if (columns.alleles2[index]) copies.set(String.fromCharCode(columns.alleles2[index]), second);
  return crowded.get(index) ?? copies;
}

function lettersSeen({ columns, crowded }: Transposed): Set<string> {
  const codes = new Set([...new Set(columns.alleles1), ...new Set(columns.alleles2)].filter(Boolean));
  return new Set([...String.fromCharCode(...codes), ...[...crowded.values()].flatMap((copies) => [...copies.keys()])]);
}

async function* inBatchesOf(size: number, table: SamplesInRows): AsyncGenerator<ListedSnp[]> {
  let held: ListedSnp[] = [];
  for await (const batch of table.snps()) {
    held = held.concat(batch);
    while (held.length >= size) yield held.splice(0, size);
  }
  if (held.length > 0) yield held;
}

export async function packBands(
  table: SamplesInRows,
  transposed: Transposed,
  context: OpenContext,
): Promise<{ writer: PackedWriter; dependsOnChoice: boolean } | UnexpectedLetter> {
  const { columns, samples } = transposed;
  const respelling = table.respelling?.(lettersSeen(transposed)) ?? {};
  const respelled = (choice: AlleleChoice): AlleleChoice => ({
    ...choice,
    allele1: respelling[choice.allele1] ?? choice.allele1,
    allele2: respelling[choice.allele2] ?? choice.allele2,
  });
  const writer = new PackedWriter(context.scratchPath('packed'));
  const chooser = new RowChooser(context.choices?.get(table.origin.path) ?? {});
  let dependsOnChoice = false;
  let first = 0;
  let tally: Tally = transposed.tally;
  for await (const batch of inBatchesOf(snpsPerBlock(samples.length), table)) {
    if (first + batch.length > table.snpCount) break;
    const { rowBytes, rows: calls } = readBand(transposed.calls, first, batch.length);
    const phase = transposed.phase && readBand(transposed.phase, first, batch.length).rows;
    const [kept, swapped]: number[][] = [[], []];
    for (const [row, { snp, listed }] of batch.entries()) {
      const index = first + row;
      if (snp.pos < 0) {
        count(tally, 'negativePosition');
        continue;
      }
      let choice = listedAlleles(listed);
      if (!table.coding.byPlace && (listed.length > 2 || isSnpChoice(respelled(choice)))) {
        const copies = copiesOfLetters(transposed, index, calls.subarray(row * rowBytes, (row + 1) * rowBytes));
        const letter = [...copies.keys()].find((each) => !isExpectedLetter(each, listed));
        if (letter !== undefined) return { index, name: snpName(snp), letter };
        choice = chooseAlleles(listed, copies);
        if (copies.size > 0 && letterOf(choice.allele1) !== columns.alleles1[index]) swapped.push(row);
      }
      choice = respelled(choice);
      [snp.allele1, snp.allele2] = [choice.allele1, choice.allele2];
      dependsOnChoice ||= choice.multiallelic || choice.unlisted;
      if (acceptAlleles(choice, chooser.leavesOut(snp.id, snp.chrom, snp.pos) ? {} : tally)) kept.push(row);
    }
    const snps = SnpColumns.of(batch.map(({ snp }) => snp));
    const block: Block = { sampleCount: samples.length, rowBytes, snps, calls, phase };
    swapAlleles(block, swapped);
    writer.append(packBlock(pickSnps(block, kept), tally));
    [first, tally] = [first + batch.length, {}];
    await context.progress('Transposing', first / table.snpCount);
  }
  if (first !== table.snpCount)
    throw dataError('the files changed while they were being read.', { file: table.origin.path });
  for (const file of [transposed.calls, transposed.phase]) if (file) rmSync(file.path, { force: true });
  return { writer, dependsOnChoice };
}
