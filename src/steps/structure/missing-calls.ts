/** Finds the axes that missing calls make. */
import { max, min, sum } from 'd3-array';
import { readBytes } from '../../core/files.ts';
import { CALL_MISSING, codeAt, rowBytesFor } from '../../core/genotypes/packing.ts';
import { correlation, type Eigenpair } from '../../core/linalg/vectors.ts';
import type { UsableSnps } from './usable-snps.ts';

type Calls = Pick<UsableSnps, 'file' | 'reference' | 'missing'>;

/** An axis follows missingness from this correlation on, if chance cannot explain it and the shares differ enough. */
const FOLLOWS_MISSING = { r: 0.5, z: 4, range: 0.05 };
/** Batches are sought on so many axes and SNPs, from this share of missing calls on. */
const BATCHES = { axes: 10, snps: 500, missing: 0.02 };

/**
 * A missing call stands at the mean, so a batch that lacks some SNPs falls short on the axes that are real, and that
 * makes further axes. Axis v owes Σ λ·|M(v∘w)|² / (called calls per sample) of its eigenvalue to this, over the earlier
 * axes w, where M marks the missing calls.
 */
function madeByBatches({ file, reference, missing }: Calls, components: Eigenpair[], noise: number): boolean[] {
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
export function axesOfMissingCalls(usable: Calls, components: Eigenpair[], variance: number): number[] {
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
