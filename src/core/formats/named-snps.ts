/** SNPs that a file only names, or only counts. A map may place them; without one they have no position. */
import { dataError, type FailureDetails } from '../errors.ts';
import type { Snp } from '../genotypes/snp.ts';
import { checkMemory } from '../limits.ts';
import type { CellCursor } from '../text/cells.ts';
import { counted, firstFew, grouped } from '../text/phrases.ts';
import { parseSnpId } from './fields.ts';
import type { OpenContext } from './reader.ts';
import type { ListedSnp } from './sample-rows/table.ts';
import { readSnpMap } from './snp-map.ts';

/** A name, an object, and a place in the index by which a map is matched. */
const BYTES_PER_SNP = 200;

export function unplacedSnp(id: string): Snp {
  return { id, chrom: '0', pos: 0, allele1: '', allele2: '', strand: '' };
}

export function checkRoomForSnps(count: number, { memoryBytes }: Pick<OpenContext, 'memoryBytes'>): void {
  checkMemory(count * BYTES_PER_SNP, memoryBytes, `The names of ${counted(count, 'SNP')}`, 'split the file');
}

/** The cells that the cursor has left, without the empty ones at the end. */
export function remainingTitles(cursor: CellCursor, context: Pick<OpenContext, 'memoryBytes'>): string[] {
  const { rest } = cursor;
  const count = cursor.countRest();
  checkRoomForSnps(count, context);
  cursor.rest = rest;
  return cursor.take(count);
}

export function snpsNamed(ids: readonly string[], place: FailureDetails): Snp[] {
  return ids.map((id) => unplacedSnp(parseSnpId(id, place)));
}

/** For a file that has no names: snp1, snp2 and so on, or the rows of a map that has as many. */
export async function snpsCounted(count: number, map: string | undefined, context: OpenContext): Promise<Snp[]> {
  checkRoomForSnps(count, context);
  if (map === undefined) return Array.from({ length: count }, (_, index) => unplacedSnp(`snp${index + 1}`));
  const snps: Snp[] = [];
  for await (const batch of readSnpMap(map, '0')) {
    for (const snp of batch) snps.push(snp);
    if (snps.length > count) break;
  }
  if (snps.length === count) return snps;
  const found = snps.length > count ? 'more' : grouped(snps.length);
  const problem = `the genotypes have ${counted(count, 'SNP')} without names, so the map needs a row for each, but has ${found}.`;
  throw dataError(problem, { file: map, parameter: 'map' });
}

/** Gives each SNP what the map's row of its ID has, and returns the IDs that it lacks. */
export async function matchMap(snps: Snp[], map: string): Promise<string[]> {
  const rows = new Map<string, Snp | undefined>(snps.map(({ id }) => [id, undefined]));
  for await (const batch of readSnpMap(map, '0', true)) {
    for (const row of batch) {
      if (row.id === '' || row.pos < 0 || !rows.has(row.id)) continue;
      const earlier = rows.get(row.id) ?? row;
      if (earlier.chrom !== row.chrom || earlier.pos !== row.pos) {
        throw dataError(`the map has ${row.id} in two places. Give each SNP its own ID.`, { file: map });
      }
      rows.set(row.id, row);
    }
  }
  for (const [index, snp] of snps.entries()) snps[index] = { ...snp, ...rows.get(snp.id) };
  return snps.filter(({ id }) => !rows.get(id)).map(({ id }) => id);
}

/** Applies --map, by ID. */
export async function placeSnps(snps: Snp[], map: string | undefined, context: OpenContext): Promise<Snp[]> {
  if (map === undefined) return snps;
  const absent = await matchMap(snps, map);
  if (absent.length === snps.length) {
    throw dataError(`the map has none of the SNPs, which are named ${firstFew(absent)}.`, {
      file: map,
      parameter: 'map',
    });
  }
  if (absent.length > 0) {
    context.check({
      code: 'unplaced',
      level: 'warning',
      seen: `${counted(absent.length, 'SNP is', 'SNPs are')} not in ${map}: ${firstFew(absent)}.`,
      effect: 'Without a position, a SNP is left out of what is measured along the genome.',
    });
  }
  return snps;
}

/** For a `SamplesInRows`. `listed` gives the alleles that the file itself lists. */
export function* inBatches(
  snps: readonly Snp[],
  listed: (index: number) => readonly string[] = () => ['', ''],
): Generator<ListedSnp[]> {
  for (let first = 0; first < snps.length; first += 1000) {
    yield snps.slice(first, first + 1000).map((snp, row) => ({ snp: { ...snp }, listed: listed(first + row) }));
  }
}
