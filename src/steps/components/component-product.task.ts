import { rowBytesFor } from '../../core/genotypes/packing.ts';
import { copyOut, kernels, view, withScratch } from '../../core/wasm/machine.ts';
import { defineTask } from '../../jobs/task.ts';
import { type Band, type CallFile, loadBand } from '../stored-calls/call-file.ts';
import type * as Kernel from './kernel.as.ts';
import { LINE_BYTES, PANEL, STRIP_SNPS, TABLE_BYTES } from './layout.as.ts';

/** Where a vector's entry for a sample lies among the panels. */
function placeFinder(sampleCount: number): (vector: number, sample: number) => number {
  const rowBytes = rowBytesFor(sampleCount);
  return (vector, sample) =>
    (Math.floor(vector / PANEL) * 4 * rowBytes + (sample & 3) * rowBytes + (sample >> 2)) * PANEL + (vector % PANEL);
}

/** Each vector has an entry for each of `samples`; all other samples get 0. */
export function toPanels(
  vectors: readonly Float64Array[],
  samples: readonly number[],
  sampleCount: number,
): Float32Array {
  const placeOf = placeFinder(sampleCount);
  const panels = new Float32Array(Math.ceil(vectors.length / PANEL) * 4 * rowBytesFor(sampleCount) * PANEL);
  vectors.forEach((entries, vector) => {
    for (let at = 0; at < samples.length; at++) panels[placeOf(vector, samples[at])] = entries[at];
  });
  return panels;
}

export function fromPanels(
  panels: Float64Array,
  count: number,
  samples: readonly number[],
  sampleCount: number,
): Float64Array[] {
  const placeOf = placeFinder(sampleCount);
  return Array.from({ length: count }, (_, vector) =>
    new Float64Array(samples.length).map((_, at) => panels[placeOf(vector, samples[at])]),
  );
}

interface ProductSetup {
  file: CallFile;
  panels: Float32Array;
  scaled: boolean;
  withScores: boolean;
  withProduct: boolean;
}

type FrequencyBand = Band & { frequencies: Float64Array; scales?: Float64Array };

export interface BandProduct {
  /** Xᵀ·X·V over the band's SNPs, laid out like V. */
  product: Float32Array;
  /** X·V: for each SNP, an entry for every vector of every panel. Only where it is asked for. */
  scores?: Float32Array;
}

/** X has (g - 2p) / √(2p(1 - p)) for a call, or g - 2p where it is not `scaled`, and 0 for a missing one. */
function multiplyBand(setup: ProductSetup, band: FrequencyBand): BandProduct {
  const { panels, scaled, withScores, withProduct } = setup;
  const { path, sampleCount } = setup.file;
  const rowBytes = rowBytesFor(sampleCount);
  const [slots, rowCount] = [4 * rowBytes, Math.ceil(band.count / STRIP_SNPS) * STRIP_SNPS];
  const panelCount = panels.length / slots / PANEL;
  const kernel = kernels<typeof Kernel>();
  return withScratch((scratch) => {
    const rows = loadBand(scratch, path, sampleCount, band, rowCount);
    const [vectors, product] = [scratch.copyIn(panels), scratch.zeroed(panels.byteLength)];
    const [values, keys] = [scratch.zeroed(rowCount * 16), scratch.reserve(4 * slots)];
    const [sums, tables] = [scratch.zeroed(4 * TABLE_BYTES), scratch.reserve(4 * TABLE_BYTES)];
    const lines = scratch.reserve(STRIP_SNPS * LINE_BYTES);
    const [entries, strip] = [view(Float32Array, values, rowCount * 4), view(Float32Array, lines, STRIP_SNPS * PANEL)];
    band.frequencies.forEach((p, snp) => {
      const scale = band.scales?.[snp] ?? (scaled ? 1 / Math.sqrt(2 * p * (1 - p)) : 1);
      for (let call = 0; call < 3; call++) entries[4 * snp + call] = (call - 2 * p) * scale;
    });

    const scores = withScores ? new Float32Array(band.count * panelCount * PANEL) : undefined;
    for (let row = 0; row < rowCount; row += STRIP_SNPS) {
      kernel.fillStripKeys(rows + row * rowBytes, rowBytes, keys);
      for (let panel = 0; panel < panelCount; panel++) {
        const offset = panel * slots * LINE_BYTES;
        kernel.multiplyStrip(keys, slots, values + row * 16, vectors + offset, sums, lines);
        if (withProduct) kernel.addTransposedStrip(keys, slots, values + row * 16, lines, tables, product + offset);
        for (let snp = 0; scores && snp < Math.min(STRIP_SNPS, band.count - row); snp++) {
          const start = ((row + snp) * panelCount + panel) * PANEL;
          for (let at = 0; at < PANEL; at++) scores[start + at] = strip[snp * PANEL + at];
        }
      }
    }
    return { product: copyOut(Float32Array, product, panels.length), scores };
  });
}

export default defineTask({
  name: 'component-product',
  quick: true,
  prepare: (setup: ProductSetup) => (band: FrequencyBand) => multiplyBand(setup, band),
});
