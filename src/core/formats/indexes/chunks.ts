import type { Check } from '../../checks.ts';
import type { SnpSelection } from '../../genome/selection.ts';
import { BGZF_END } from '../../text/bgzf.ts';
import { isSplittable, type RangeChunk, type TextChunk, textChunks } from '../../text/chunks.ts';
import type { TextFile } from '../../text/text-file.ts';

/**
 * `ChunkReader.locate` for a VCF or a BCF. The chunks are those that the file has anyway, cut short at their ends, so
 * that each has the same chosen SNPs and sums come out to the last bit as they do without an index.
 */
export async function indexedChunks(
  { file, bodyStart, contigs }: { file: TextFile; bodyStart: number; contigs?: Map<number, string> },
  selection: SnpSelection,
  check: (check: Check) => void,
): Promise<TextChunk[] | undefined> {
  if (file.compression !== 'bgzf' || !isSplittable(file)) return undefined;
  const ranges = (await import('./locate.ts')).locateByIndex(file, selection, check, contigs);
  if (!ranges) return undefined;
  const chunks: RangeChunk[] = [];
  let [first, skipsAny] = [0, false];
  for (const chunk of textChunks(file, bodyStart) as Iterable<RangeChunk>) {
    while (first < ranges.length && ranges[first].end <= chunk.start) first++;
    let end = chunk.start;
    for (let range = first; range < ranges.length && ranges[range].start < chunk.end; range++) {
      end = Math.min(chunk.end, Math.max(end, ranges[range].end));
    }
    const start = end > chunk.start ? Math.max(chunk.start, ranges[first].start) : end;
    if (end > start) chunks.push({ start, end, skip: start === chunk.start ? chunk.skip : undefined });
    skipsAny ||= start > chunk.start || end < Math.min(chunk.end, file.size - BGZF_END.length);
  }
  return skipsAny ? chunks.map((chunk, at) => ({ ...chunk, progress: (at + 1) / chunks.length })) : undefined;
}
