/** What `peas export` leaves beside the input of PHASE and fastPHASE, to give their output its names back. */

import { basename } from 'node:path';
import { dataError } from '../../errors.ts';
import type { Sample } from '../../genotypes/samples.ts';
import type { Snp } from '../../genotypes/snp.ts';
import { fromTable } from '../../text/escape.ts';
import { quoted } from '../../text/phrases.ts';
import { nameIn, readRowBatches } from '../../text/rows.ts';
import { isFile } from '../companions.ts';
import { parseSnp } from '../fields.ts';

export type Program = 'phase' | 'fastphase';

/** After the prefix of a set: what the printed command makes the program write, the map, and the labels. */
export function endingsOf(program: Program): Record<'output' | 'map' | 'labels', string> {
  const output = program === 'phase' ? '.phase.out' : '_hapguess_switch.out';
  return { output, map: `.${program}.map`, labels: `.${program}.pops.tsv` };
}

export const ONE_MAP_EACH = 'Give each input its own --map, in the same order.';

export const LABEL_COLUMNS = ['sample', 'pop', 'written_as'];

/** The columns of a .bim. */
export function mapRow({ chrom, id, pos, allele1, allele2 }: Snp): (string | number)[] {
  return [chrom || '0', id || '.', 0, pos, allele2 || '0', allele1 || '0'];
}

function sibling(path: string, ending: string, other: string): string | undefined {
  const beside = path.slice(0, -ending.length) + other;
  return path.endsWith(ending) && isFile(beside) ? beside : undefined;
}

export function mapBeside(output: string, program: Program): string | undefined {
  const endings = endingsOf(program);
  return sibling(output.replace(/\.gz$/, ''), endings.output, endings.map);
}

/** Two sets can have the same samples and as many SNPs, so only their names show that their maps were exchanged. */
export function checkOwnMap(map: string, output: string, program: Program): void {
  const own = mapBeside(output, program);
  if (!own || basename(own) === basename(map) || !map.endsWith(endingsOf(program).map)) return;
  const problem = `its map is ${own}, but it was given ${map}.`;
  throw dataError(`${problem} ${ONE_MAP_EACH}`, { file: output, parameter: 'map' });
}

export interface ExportedLabels {
  file: string;
  /** The sample that the program knows by this name. */
  sampleOf(written: string, line: number): Sample;
}

/** Undefined where the map is not one of ours. */
export async function labelsBeside(map: string, output: string): Promise<ExportedLabels | undefined> {
  const [file] = (['phase', 'fastphase'] as const).flatMap(
    (program) => sibling(map, endingsOf(program).map, endingsOf(program).labels) ?? [],
  );
  if (!file) return undefined;
  const samples = new Map<string, Sample>();
  let isTitled = false;
  for await (const rows of readRowBatches(file)) {
    for (const row of rows) {
      if (!isTitled && row.cells.join() !== LABEL_COLUMNS.join()) return undefined;
      const [name, population, written] = LABEL_COLUMNS.map((_, column) => fromTable(nameIn(row, column, file)));
      if (isTitled) samples.set(written, population === 'NA' ? { name } : { name, population });
      isTitled = true;
    }
  }
  const sampleOf = (written: string, line: number): Sample => {
    const sample = samples.get(written);
    if (sample) return sample;
    const problem = `the sample ${quoted(written)} is not in ${file}, so ${map} belongs to another set.`;
    throw dataError(`${problem} ${ONE_MAP_EACH}`, {
      file: output,
      line,
      parameter: 'map',
    });
  };
  return { file, sampleOf };
}

/** No column is guessed, and no row is a title or a comment. */
export async function* readExportedMap(file: string): AsyncGenerator<Snp[]> {
  for await (const rows of readRowBatches(file, { unlimited: true })) {
    yield rows.map(({ cells, line }): Snp => {
      const place = { file, line };
      if (cells.length !== 6) throw dataError('the row lacks the six columns that peas export wrote.', place);
      const [chrom, id, , pos, allele2, allele1] = cells.map(fromTable);
      return parseSnp({ id, chrom, pos, allele1, allele2 }, place);
    });
  }
}
