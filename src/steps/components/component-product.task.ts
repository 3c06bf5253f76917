import { defineTask } from '../../jobs/task.ts';
import type { Band, CallFile } from '../structure/call-file.ts';
import { type BandProduct, multiplyBand } from './kernel.ts';

interface ProductSetup {
  file: CallFile;
  panels: Float32Array;
  scaled: boolean;
  withScores: boolean;
}

export default defineTask({
  name: 'component-product',
  quick: true,
  prepare:
    ({ file, panels, ...options }: ProductSetup) =>
    (band: Band & { frequencies: Float64Array }): BandProduct =>
      multiplyBand(file, band, panels, options),
});
