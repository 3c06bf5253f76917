import { readInto } from '../../core/files.ts';
import type * as Packed from '../../core/genotypes/packed.kernel.as.ts';
import { CALL_A, CALL_B, CALL_H, CALL_MISSING } from '../../core/genotypes/packing.ts';
import { copyOut, heap, kernels, withScratch } from '../../core/wasm/machine.ts';
import type * as Kernel from './kernel.as.ts';
import { BAND_SNPS, LEAST_PLACES, LIST_BYTES, PLANE_BYTES, TILE_SAMPLES } from './layout.as.ts';

/**
 * Calls cut into bands of SNPs and groups of samples. Each band holds its groups one after another, as BAND_SNPS rows
 * that are padded with A. A is the commoner homozygote.
 */
export interface TiledFile {
  /** The path of a file, or for a screening set the bytes themselves, in shared memory. */
  tiles: string | Uint8Array;
  sampleCount: number;
  snpCount: number;
  /** A multiple of TILE_SAMPLES. */
  groupSamples: number;
  hasMissing: boolean;
}

/** The call of a sample in the rows of the result, and that of a sample in its columns. */
const CALL_PAIRS = {
  opposite: [CALL_B, CALL_A],
  bothHeterozygous: [CALL_H, CALL_H],
  missingAndHeterozygous: [CALL_MISSING, CALL_H],
  bothMissing: [CALL_MISSING, CALL_MISSING],
} as const;

export type CallPair = keyof typeof CALL_PAIRS;

/** Numbers of SNPs. Those of pairs are at `row * groupSamples + column`, and the last two are of the rows' samples. */
export type GroupCounts<Asked extends CallPair> = Record<Asked | 'heterozygous' | 'missing', Uint32Array>;

export function samplesInGroup({ sampleCount, groupSamples }: TiledFile, group: number): number {
  return Math.min(groupSamples, sampleCount - group * groupSamples);
}

/** Compares the samples of one group with those of another, or of the same. */
export function countCallPairs<Asked extends CallPair>(
  file: TiledFile,
  [rowGroup, columnGroup]: readonly [number, number],
  asked: readonly Asked[],
): GroupCounts<Asked> {
  const { snpCount, groupSamples, tiles } = file;
  const [rowBytes, groupCount] = [groupSamples / 4, Math.ceil(file.sampleCount / groupSamples)];
  const [bandBytes, tileCount] = [BAND_SNPS * rowBytes, groupSamples / TILE_SAMPLES];
  const sampleCount = samplesInGroup(file, rowGroup);
  const usedTiles = Math.ceil(samplesInGroup(file, columnGroup) / TILE_SAMPLES);
  const places = Math.max(LEAST_PLACES, 32 - Math.clz32(snpCount));
  const tileCounterBytes = sampleCount * places * 16;
  const kernel = kernels<typeof Kernel & typeof Packed>();

  return withScratch((scratch) => {
    const [rows, sampleRows] = [scratch.reserve(bandBytes), scratch.reserve(bandBytes)];
    const planes = scratch.zeroed(tileCount * PLANE_BYTES);
    const [lists, lengths] = [scratch.reserve(sampleCount * LIST_BYTES), scratch.reserve(sampleCount * 4)];
    const [heterozygous, missing] = [scratch.zeroed(sampleCount * 4), scratch.zeroed(sampleCount * 4)];
    const counted = asked
      .filter((name) => file.hasMissing || CALL_PAIRS[name][0] !== CALL_MISSING)
      .map((name) => ({ name, counters: scratch.zeroed(usedTiles * tileCounterBytes) }));
    const read = (band: number, group: number): void => {
      const start = (band * groupCount + group) * bandBytes;
      if (typeof tiles === 'string') readInto(tiles, start, heap().subarray(rows, rows + bandBytes));
      else heap().set(tiles.subarray(start, start + bandBytes), rows);
    };

    kernel.prepareRowOffsets();
    for (let band = 0; band * BAND_SNPS < snpCount; band++) {
      read(band, rowGroup);
      kernel.transposeCodes(rows, rowBytes, BAND_SNPS, sampleCount, sampleRows, BAND_SNPS / 4);
      kernel.countSnpsWith(sampleRows, sampleCount, BigInt(CALL_H), heterozygous);
      kernel.countSnpsWith(sampleRows, sampleCount, BigInt(CALL_MISSING), missing);
      if (columnGroup !== rowGroup) read(band, columnGroup);
      let listed: number | undefined;
      for (const { name, counters } of counted) {
        const [first, second] = CALL_PAIRS[name];
        if (first !== listed) kernel.listSnps(sampleRows, sampleCount, BigInt(first), lists, lengths);
        listed = first;
        kernel.fillPlanes(rows, tileCount, BigInt(second), planes);
        for (let tile = 0; tile < usedTiles; tile++) {
          const plane = planes + tile * PLANE_BYTES;
          kernel.addListedRows(plane, lists, lengths, sampleCount, counters + tile * tileCounterBytes, places);
        }
      }
    }

    const target = scratch.zeroed(sampleCount * groupSamples * 4);
    const countsOf = (name: Asked): Uint32Array => {
      const counters = counted.find((each) => each.name === name)?.counters;
      if (counters === undefined) return new Uint32Array(sampleCount * groupSamples);
      for (let tile = 0; tile < usedTiles; tile++) {
        const columns = target + tile * TILE_SAMPLES * 4;
        kernel.readCounters(counters + tile * tileCounterBytes, sampleCount, places, columns, groupSamples * 4);
      }
      return copyOut(Uint32Array, target, sampleCount * groupSamples);
    };
    return {
      ...Object.fromEntries(asked.map((name) => [name, countsOf(name)])),
      heterozygous: copyOut(Uint32Array, heterozygous, sampleCount),
      missing: copyOut(Uint32Array, missing, sampleCount),
    } as GroupCounts<Asked>;
  });
}
