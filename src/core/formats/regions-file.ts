/** A BED file of regions, as UCSC defines it: a chromosome, a start that counts from 0, and an end that does not belong. */
import { dataError } from '../errors.ts';
import { chromosomeKey } from '../genome/chromosomes.ts';
import { joinRegions, type Regions } from '../genome/regions.ts';
import type { Region } from '../genome/selection.ts';
import { quoted } from '../text/phrases.ts';
import { readRowBatches } from '../text/rows.ts';

/** Only what lies `within` is kept. */
export async function readRegionsFile(file: string, within?: Region): Promise<Regions> {
  const bounds = new Map<string, number[]>();
  let isFirst = true;
  for await (const rows of readRowBatches(file, { unlimited: true })) {
    for (const { cells, line, commented } of rows) {
      if (commented || /^(track|browser)\b/.test(cells[0] ?? 'track')) continue;
      const [start, end] = [cells[1], cells[2]].map((cell) =>
        /^(\d+|\d(\.\d+)?e\+?\d+)$/i.test(cell) ? Number(cell) : Number.NaN,
      );
      const isHeader = isFirst && cells.length >= 3 && Number.isNaN(start) && Number.isNaN(end);
      isFirst = false;
      if (isHeader) continue;
      if (!Number.isSafeInteger(start) || !Number.isSafeInteger(end) || start > end) {
        const problem = `expected a chromosome, a start and an end that is not before it, not ${quoted(cells.join(' '))}.`;
        throw dataError(problem, { file, line });
      }
      const key = chromosomeKey(cells[0]);
      const [from, to] = [Math.max(start + 1, within?.from ?? 0), Math.min(end, within?.to ?? end)];
      if (from > to || (within && key !== chromosomeKey(within.chrom))) continue;
      if (!bounds.get(key)?.push(from, to)) bounds.set(key, [from, to]);
    }
  }
  return new Map([...bounds].map(([key, ends]) => [key, joinRegions(ends)]));
}
