import { alleleCode, isSnpAllele, NOT_A_SNP_ALLELE } from '../../genotypes/snp.ts';
import { MAX_NAME_LENGTH } from '../../limits.ts';
import { findLineStarts } from '../../text/texts.kernel.ts';
import { Texts } from '../../text/texts.ts';
import { copyOut, kernels, view, withScratch } from '../../wasm/machine.ts';
import { knownAllele } from '../calls/alleles.ts';
import type * as Kernel from './bim.kernel.as.ts';
import { ALLELE1, ALLELE2, BIM_COLUMNS, CENTIMORGANS, ID } from './bim.layout.as.ts';

export interface PlainBim {
  /** Where each run of one chromosome ends, and the bytes that name it. */
  runs: { end: number; nameStart: number; nameEnd: number }[];
  ids: Texts;
  centimorgans?: Texts;
  positions: Float64Array;
  alleles1: Uint8Array;
  alleles2: Uint8Array;
}

const SINGLE_ALLELES = Uint8Array.from({ length: 128 }, (_, byte) => {
  const allele = knownAllele(String.fromCharCode(byte));
  return isSnpAllele(allele) ? alleleCode(allele) : NOT_A_SNP_ALLELE;
});

/** Cuts whole lines into columns, unless any of them needs the general reader: quotes, padding, comments, faults. */
export function splitPlainBim(text: Uint8Array, withCentimorgans = false): PlainBim | undefined {
  if (text.at(-1) !== 10) return undefined;
  const mostRows = Math.floor(text.length / (2 * BIM_COLUMNS)) + 1;
  return withScratch((scratch) => {
    const { splitPlainBim, findChromosomeRuns, gatherBimTexts, gatherBimAlleles } = kernels<typeof Kernel>();
    const [source, starts] = [scratch.copyIn(text), scratch.reserve(mostRows * BIM_COLUMNS * 4)];
    const positions = scratch.reserve(mostRows * 8);
    const rows = splitPlainBim(source, text.length, MAX_NAME_LENGTH, starts, positions);
    if (rows < 0) return undefined;

    const [target, targetStarts] = [scratch.reserve(text.length + 16), scratch.reserve((rows + 1) * 4)];
    const singles = scratch.copyIn(SINGLE_ALLELES);
    const texts = (column: number): Texts => {
      const length = gatherBimTexts(source, starts, rows, column, target, targetStarts);
      return new Texts({
        bytes: copyOut(Uint8Array, target, length),
        starts: copyOut(Uint32Array, targetStarts, rows + 1),
      });
    };
    const alleles = (column: number): Uint8Array => {
      gatherBimAlleles(source, starts, rows, column, singles, NOT_A_SNP_ALLELE, target);
      return copyOut(Uint8Array, target, rows);
    };
    const cells = view(Int32Array, starts, rows * BIM_COLUMNS + 1);
    const firsts = view(Int32Array, targetStarts, findChromosomeRuns(source, starts, rows, targetStarts));
    return {
      runs: Array.from(firsts, (first, run) => ({
        end: firsts[run + 1] ?? rows,
        nameStart: cells[first * BIM_COLUMNS],
        nameEnd: cells[first * BIM_COLUMNS + 1] - 1,
      })),
      ids: texts(ID),
      centimorgans: withCentimorgans ? texts(CENTIMORGANS) : undefined,
      positions: copyOut(Float64Array, positions, rows),
      alleles1: alleles(ALLELE1),
      alleles2: alleles(ALLELE2),
    };
  });
}

export interface BimLines {
  starts: ArrayLike<number>;
  /** Of the chromosomes that are numbers. */
  highestChromosome: number;
}

/** Where the rows start, unless a line may be blank or a comment. `starts` dies at the next kernel call. */
export function findPlainRows(text: Uint8Array): BimLines | undefined {
  if (text.at(-1) !== 10) return undefined;
  return withScratch((scratch) => {
    const [source, starts] = [scratch.copyIn(text), scratch.reserve(text.length * 4 + 4)];
    const rows = findLineStarts(source, text.length, starts);
    const highestChromosome = kernels<typeof Kernel>().highestChromosomeOf(source, starts, rows);
    return highestChromosome < 0 ? undefined : { starts: view(Int32Array, starts, rows), highestChromosome };
  });
}
