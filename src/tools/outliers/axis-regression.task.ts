/** pcadapt's z-scores (Luu, Bazin and Blum 2017): each SNP is regressed on the axes, over the samples that have a call. */
import { readBytes } from '../../core/files.ts';
import { rowBytesFor } from '../../core/genotypes/packing.ts';
import { defineTask } from '../../jobs/task.ts';
import productTask, { toPanels } from '../../steps/components/component-product.task.ts';
import type { Band, CallFile } from '../../steps/stored-calls/call-file.ts';

export interface RegressionSetup {
  file: CallFile;
  /** Unit vectors. */
  axes: Float64Array[];
  /** The numbers of leading axes on which to regress. */
  ks: number[];
}

/** With `ks[at]` axes, a SNP's z-scores are the first of its `slopes` times `precisions[snp * ks.length + at]`. */
export interface Regressions {
  slopes: Float32Array;
  precisions: Float32Array;
}

type SnpBand = Band & { frequencies: Float64Array; squares: Float64Array };

/** Of a SNP's sum of squares. What is left below this is rounding error. */
const LEAST_RESIDUAL = 1e-6;

function regress({ file, axes, ks }: RegressionSetup, bySample: Float64Array, band: SnpBand, scores: Float32Array) {
  const [rowBytes, width, stride] = [rowBytesFor(file.sampleCount), axes.length, scores.length / band.count];
  const words = new Int32Array(
    new Uint8Array(readBytes(file.path, band.first * rowBytes, band.count * rowBytes)).buffer,
  );
  const [slopes, precisions] = [new Float32Array(band.count * width), new Float32Array(band.count * ks.length)];
  // What the missing samples would have added to each axis's length, and to the fitted squares up to each axis.
  const [lost, fitted] = [new Float64Array(width), new Float64Array(width)];
  const rowWords = rowBytes >> 2;
  for (let snp = 0; snp < band.count; snp++) {
    let called = file.sampleCount;
    for (let word = 0; word < rowWords; word++) {
      const codes = words[snp * rowWords + word];
      for (let missing = codes & (codes >>> 1) & 0x55555555; missing !== 0; missing &= missing - 1) {
        const start = (16 * word + ((31 - Math.clz32(missing & -missing)) >> 1)) * width;
        called--;
        for (let axis = 0, fit = 0; axis < width; axis++) {
          const entry = bySample[start + axis];
          fit += entry * scores[snp * stride + axis];
          lost[axis] += entry * entry;
          fitted[axis] += fit * fit;
        }
      }
    }
    const total = band.squares[snp] / (2 * band.frequencies[snp] * (1 - band.frequencies[snp]));
    for (let axis = 0, at = 0, explained = 0; axis < width; axis++) {
      const slope = scores[snp * stride + axis];
      explained += slope * slope;
      slopes[snp * width + axis] = slope / Math.sqrt(Math.max(1 - lost[axis], LEAST_RESIDUAL));
      if (ks[at] === axis + 1) {
        const residual = Math.max(total - explained - fitted[axis], LEAST_RESIDUAL * total);
        precisions[snp * ks.length + at++] = Math.sqrt(Math.max(0, called - axis - 1) / residual);
      }
      lost[axis] = fitted[axis] = 0;
    }
  }
  return { slopes, precisions };
}

export default defineTask({
  name: 'axis-regression',
  quick: true,
  async prepare(setup: RegressionSetup) {
    const { file, axes } = setup;
    const panels = toPanels(axes, [...axes[0].keys()], file.sampleCount);
    const multiply = await productTask.prepare({ file, panels, scaled: true, withScores: true, withProduct: false });
    const bySample = new Float64Array(file.sampleCount * axes.length).map(
      (_, at) => axes[at % axes.length][Math.floor(at / axes.length)],
    );
    return (band: SnpBand): Regressions => regress(setup, bySample, band, multiply(band).scores as Float32Array);
  },
});
