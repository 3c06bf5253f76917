/** The report's words for what the files and the terminal say in short. */
import type { Figure, View } from '../../figures/model.ts';

const READINGS: Partial<Record<Figure['kind'], string>> = {
  tree: 'The length of the path between two tips estimates their distance; the order of the tips means nothing.',
  'heat-map': 'Each cell is the distance of one pair, by the key under it. Blocks of small distances are groups.',
  scatter: 'Points that lie close together are alike. Each axis has its own scale.',
  histogram: 'The height of a bar counts what falls between its edges.',
  bars: 'The height of a bar is its value.',
  curves: 'Each line is one population.',
};

const TABLE_READINGS: Record<string, string> = {
  'distances.table':
    'FST is the share of the variation that lies between two populations: 0 for one gene pool, and 1 where they share no allele. Compare the other distances only within this table.',
  'richness.table':
    'A private allele is seen in one population only, and larger samples have more. Allelic richness, from 1 to 2, counts the alleles at a SNP in draws of equal size.',
};

/** Leaves out each sentence that names a flag or a file. */
export function withoutFlags(text: string): string {
  return text
    .split(/(?<=\.) /)
    .filter((sentence) => !/--[a-z]|\bpeas [a-z]|\.(tsv|txt|svg|json)\b/.test(sentence))
    .join(' ');
}

/** A tree's own caption says only how it was made. */
export function captionOf({ id, kind, caption }: View): string {
  const reading = kind === 'table' ? TABLE_READINGS[id] : READINGS[kind];
  return withoutFlags((kind === 'tree' ? [caption, reading] : [caption ?? reading]).filter(Boolean).join(' '));
}
