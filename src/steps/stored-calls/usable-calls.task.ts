import { isNonAutosome } from '../../core/genome/chromosomes.ts';
import type { Span } from '../../core/genome/spans.ts';
import { type AlleleCounts, alleleCounter } from '../../core/genotypes/allele-counts.kernel.ts';
import { pickSnps } from '../../core/genotypes/block.ts';
import { hasHaploidCalls } from '../../core/genotypes/ploidy.kernel.ts';
import type { SnpColumns } from '../../core/genotypes/snp-columns.ts';
import { defineScan } from '../../jobs/data/scan-task.ts';
import { haploidCallsBySample, missingBySample } from '../snp-statistics/sample-counts.kernel.ts';

export interface SnpRules {
  /** The samples whose allele frequencies count. */
  reference: number[];
  /** Drops the SNPs below this minor allele frequency, and those that do not vary. Without it, all stay. */
  maf?: number;
  onlyAutosomes?: boolean;
  /** 1 for each SNP of the data set that pruning keeps, and the first SNP of each chunk. */
  unlinked?: { kept: Uint8Array; firstSnps: number[] };
  withSnps?: boolean;
  withPlaces?: boolean;
}

export type Dropped = Record<'nonAutosomal' | 'constant' | 'rare' | 'linked', number>;

export interface UsableCalls {
  calls: Uint8Array;
  /** Only where some call is haploid. */
  phase?: Uint8Array;
  /** Of allele 2. */
  frequencies: Float64Array;
  /** Σ (g - 2p)² over the reference's calls. */
  squares: Float64Array;
  autosomal: Uint8Array;
  /** For each sample. */
  missing: Int32Array | Float64Array;
  haploid?: Int32Array;
  dropped: Dropped;
  /** Of the autosomes, before any SNP is dropped. */
  spans: Omit<Span, 'snpCount'>[];
  unplaced: number;
  /** The SNPs that are used, in runs of one chromosome, where they were asked for. */
  places: { chrom: string; positions: Float64Array }[];
  snps?: SnpColumns;
}

/** A haploid call counts as its homozygote here, which puts it where the diploids of its population lie. */
function squaresAt(counts: AlleleCounts, snp: number, frequency: number): number {
  const heterozygotes = counts.heterozygotes[snp];
  const twos = counts.copies2[snp] - heterozygotes - counts.homozygotes2[snp];
  const zeros = counts.called[snp] - heterozygotes - twos;
  const mean = 2 * frequency;
  return zeros * mean ** 2 + heterozygotes * (1 - mean) ** 2 + twos * (2 - mean) ** 2;
}

function autosomesOf(snps: SnpColumns): Pick<UsableCalls, 'autosomal' | 'spans' | 'unplaced'> {
  const found = { autosomal: new Uint8Array(snps.length), spans: [] as UsableCalls['spans'], unplaced: 0 };
  for (const { chrom, first, end } of snps.chromosomes) {
    if (isNonAutosome(chrom)) continue;
    found.autosomal.fill(1, first, end);
    let [from, to] = [Number.POSITIVE_INFINITY, 0];
    for (let row = first; row < end; row++) {
      const position = snps.positions[row];
      if (position === 0) found.unplaced++;
      else [from, to] = [Math.min(from, position), Math.max(to, position)];
    }
    if (to > 0) found.spans.push({ chrom, from, to });
  }
  return found;
}

export default defineScan('usable-calls', ({ reference, maf, onlyAutosomes, unlinked, ...wanted }: SnpRules) => {
  const count = alleleCounter([reference]);
  return (block, chunkIndex): UsableCalls => {
    const [counts] = count(block);
    const { autosomal, spans, unplaced } = autosomesOf(block.snps);
    const dropped: Dropped = { nonAutosomal: 0, constant: 0, rare: 0, linked: 0 };
    const rows: number[] = [];
    for (let row = 0; row < counts.snpCount; row++) {
      const minor = Math.min(counts.copies2[row], counts.alleles[row] - counts.copies2[row]);
      if (onlyAutosomes && !autosomal[row]) dropped.nonAutosomal++;
      else if (maf !== undefined && minor === 0) dropped.constant++;
      else if (maf !== undefined && minor / counts.alleles[row] < maf) dropped.rare++;
      else if (unlinked && !unlinked.kept[unlinked.firstSnps[chunkIndex] + row]) dropped.linked++;
      else rows.push(row);
    }

    const [frequencies, squares] = [new Float64Array(rows.length), new Float64Array(rows.length)];
    const keptAutosomal = new Uint8Array(rows.length);
    rows.forEach((row, at) => {
      frequencies[at] = counts.copies2[row] / counts.alleles[row] || 0;
      squares[at] = squaresAt(counts, row, frequencies[at]);
      keptAutosomal[at] = autosomal[row];
    });
    const usable = pickSnps(block, rows);
    const [chromosomes, { positions }] = [wanted.withPlaces ? usable.snps.chromosomes : [], usable.snps];
    const phase = hasHaploidCalls(usable) ? usable.phase : undefined;
    return {
      calls: usable.calls,
      phase,
      frequencies,
      squares,
      autosomal: keptAutosomal,
      missing: missingBySample(usable),
      haploid: haploidCallsBySample(usable),
      dropped,
      spans,
      unplaced,
      places: chromosomes.map(({ chrom, first, end }) => ({ chrom, positions: positions.slice(first, end) })),
      // A copy, since a result's arrays are moved.
      snps: wanted.withSnps ? block.snps.withoutDetails().pick(rows) : undefined,
    };
  };
});
