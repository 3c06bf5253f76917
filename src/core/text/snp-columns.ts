/** SNPs taken apart into columns, which a kernel turns into text without a call for each cell. */
import type { Snp } from '../genotypes/snp.ts';
import { type Column, codedColumns, linesColumn } from './table.kernel.ts';

type Runs = { value: string; rows: number }[];

export interface SnpColumns {
  ids: string[];
  /** The rows whose ID is empty. */
  unnamed: number[];
  chromosomes: Runs;
  positions: Float64Array;
  /** Character codes, or 0 where unknown. */
  alleles1: Uint8Array;
  alleles2: Uint8Array;
  strands: Uint8Array;
}

function codeOf(character: string): number {
  return character === '' ? 0 : character.charCodeAt(0);
}

export function snpColumns(snps: readonly Snp[]): SnpColumns {
  const count = snps.length;
  const [ids, positions] = [new Array<string>(count), new Float64Array(count)];
  const [alleles1, alleles2, strands] = [new Uint8Array(count), new Uint8Array(count), new Uint8Array(count)];
  const unnamed: number[] = [];
  const chromosomes: Runs = [];
  let run: Runs[number] | undefined;
  for (let row = 0; row < count; row++) {
    const snp = snps[row];
    if (run === undefined || snp.chrom !== run.value) {
      run = { value: snp.chrom, rows: 0 };
      chromosomes.push(run);
    }
    run.rows++;
    ids[row] = snp.id;
    if (snp.id === '') unnamed.push(row);
    positions[row] = snp.pos;
    alleles1[row] = codeOf(snp.allele1);
    alleles2[row] = codeOf(snp.allele2);
    strands[row] = codeOf(snp.strand);
  }
  return { ids, unnamed, chromosomes, positions, alleles1, alleles2, strands };
}

export function runsColumn(runs: Runs, spell: (value: string, rows: number) => string): Column {
  return linesColumn(runs.map(({ value, rows }) => `${spell(value, rows)}\n`.repeat(rows)).join(''));
}

export function characterColumns(unknown: string): (codes: Uint8Array) => Column {
  return codedColumns(Array.from({ length: 128 }, (_, code) => (code === 0 ? unknown : String.fromCharCode(code))));
}
