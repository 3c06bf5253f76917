/** Finds axes that show something other than ancestry. */
import { max, min, sum } from 'd3-array';
import { readBytes } from '../../core/files.ts';
import { CALL_MISSING, codeAt, rowBytesFor } from '../../core/genotypes/packing.ts';
import { correlation, type Eigenpair } from '../../core/linalg/vectors.ts';
import type { UsableSnps } from '../../steps/structure/usable-snps.ts';

/** An axis follows missingness from this correlation on, if chance cannot explain it and the shares differ enough. */
const FOLLOWS_MISSING = { r: 0.5, z: 4, range: 0.05 };
/** Batches are sought on so many axes and SNPs, from this share of missing calls on. */
const BATCHES = { axes: 10, snps: 500, missing: 0.02 };
/**
 * A region is the run of SNPs whose squared loadings most exceed `times` their mean. It holds an axis where that
 * excess is `share` of the whole, and `snps` times the mean, which chance does not reach.
 */
const REGION = { times: 3, share: 0.15, snps: 40 };

export interface AxisRegion {
  axis: number;
  chrom: string;
  from: number;
  to: number;
  /** Its shares of the axis's squared loadings, and of the SNPs. */
  share: number;
  snpShare: number;
}

/** `loadings` has an entry for each SNP and axis. */
export function regionOfAxis({ places, file }: UsableSnps, loadings: Float32Array, axis: number): AxisRegion[] {
  const [axes, usual] = [loadings.length / file.snpCount, REGION.times / file.snpCount];
  let most = Math.max(REGION.share, REGION.snps / file.snpCount);
  let found: AxisRegion | undefined;
  let [snp, excess, count, from, to, before] = [0, 0, 0, 0, 0, ''];
  for (const { chrom, positions } of places) {
    if (chrom !== before) excess = 0;
    before = chrom;
    for (let at = 0; at < positions.length; at++, snp++) {
      const position = positions[at];
      // A region does not reach across SNPs that are out of order or have no position.
      if (excess <= 0 || position < to || position === 0) [excess, count, from] = [0, 0, position];
      excess += loadings[snp * axes + axis] ** 2 - usual;
      count++;
      to = position;
      if (excess <= most || count < 2) continue;
      most = excess;
      found = { axis, chrom, from, to, share: excess + count * usual, snpShare: count / file.snpCount };
    }
  }
  return found ? [found] : [];
}

/**
 * A missing call stands at the mean, so a batch that lacks some SNPs falls short on the axes that are real, and that
 * makes further axes. Axis v owes Σ λ·|M(v∘w)|² / (called calls per sample) of its eigenvalue to this, over the earlier
 * axes w, where M marks the missing calls.
 */
function madeByBatches({ file, reference, missing }: UsableSnps, components: Eigenpair[], noise: number): boolean[] {
  const lacking = sum(reference, (sample) => missing[sample]) / reference.length / file.snpCount;
  if (lacking < BATCHES.missing) return [];
  const [vectors, rowBytes] = [
    components.slice(0, BATCHES.axes).map(({ vector }) => vector),
    rowBytesFor(file.sampleCount),
  ];
  const [owed, snps] = [vectors.map(() => 0), Math.min(BATCHES.snps, file.snpCount)];
  for (let step = 0; step < snps; step++) {
    // The golden ratio spreads the SNPs evenly, and keeps in step with no pattern.
    const row = readBytes(file.path, Math.floor(((step * 0.6180339887) % 1) * file.snpCount) * rowBytes, rowBytes);
    const gaps = [...reference.keys()].filter((at) => codeAt(row, 0, reference[at]) === CALL_MISSING);
    vectors.forEach((own, axis) => {
      for (let earlier = 0; earlier < axis; earlier++) {
        const other = vectors[earlier];
        let [along, byChance] = [0, 0];
        for (const at of gaps) {
          along += own[at] * other[at];
          byChance += (own[at] * other[at]) ** 2;
        }
        owed[axis] += (components[earlier].value - noise) * (along ** 2 - (1 - lacking) * byChance);
      }
    });
  }
  return owed.map(
    (part, axis) => part / snps / (1 - lacking) ** 2 > Math.max(components[axis].value - noise, noise) / 2,
  );
}

/** The axes that follow each sample's share of missing calls, or the SNPs that it lacks. */
export function axesOfMissingCalls(usable: UsableSnps, components: Eigenpair[], variance: number): number[] {
  const { reference, missing, file } = usable;
  const shares = reference.map((sample) => missing[sample] / file.snpCount);
  const differ = (max(shares) ?? 0) - (min(shares) ?? 0) >= FOLLOWS_MISSING.range;
  const least = Math.max(FOLLOWS_MISSING.r, Math.tanh(FOLLOWS_MISSING.z / Math.sqrt(reference.length - 3)));
  const noise = (variance - sum(components, ({ value }) => value)) / (reference.length - 1 - components.length);
  const made = noise > 0 && Number.isFinite(noise) ? madeByBatches(usable, components, noise) : [];
  return [...components.keys()].filter(
    (axis) => made[axis] || (differ && Math.abs(correlation(components[axis].vector, shares)) > least),
  );
}
