/** A Genepop file (manual of version 4.7, "The input file"): a title, the loci, and samples under lines that say Pop. */
import { MAX_LINE_BYTES } from '../../limits.ts';
import { decodeText } from '../../text/decode.ts';
import { type Line, readLineBatches } from '../../text/text-file.ts';
import type { Head } from '../reader.ts';

const MOST_LOCUS_LINES = 10_000_000;

/** For a line that starts a population: the name that some programs add, or else an empty text. */
export function populationLine({ bytes }: Pick<Line, 'bytes'>): string | undefined {
  const first = bytes[0] | 32;
  if (first !== 112 && bytes[0] > 34) return undefined;
  const match = /^[\s"]*pop(?:[\s"]+([^\s,;"][^,]*?))?[\s,;"]*$/i.exec(
    decodeText(bytes, 0, Math.min(bytes.length, 300)),
  );
  return match ? (match[1] ?? '') : undefined;
}

export function isSampleLine({ bytes }: Pick<Line, 'bytes'>): boolean {
  return /^[^,]*,[\s",]*\d{2,6}([\s",]|$)/.test(bytes.toString('latin1', 0, 1100));
}

export async function isGenepop({ file, lines }: Head): Promise<boolean> {
  const startsSamples = (above: Pick<Line, 'bytes'>, line: Pick<Line, 'bytes'>): boolean =>
    populationLine(above) !== undefined && isSampleLine(line);
  if (lines.some((line, index) => index > 1 && startsSamples(lines[index - 1], line))) return true;
  // With a locus on each line, the first Pop may be far down.
  if (lines.length < 100 || lines.slice(5).some(({ text }) => text.length > 100)) return false;
  let above: Line | undefined;
  for await (const batch of readLineBatches(file, { mostBytes: 4096 })) {
    for (const line of batch) {
      if (above && populationLine(above) !== undefined) return isSampleLine(line);
      if (line.number > MOST_LOCUS_LINES || line.end > MAX_LINE_BYTES) return false;
      above = line;
    }
  }
  return false;
}
