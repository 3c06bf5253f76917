import { defineScan } from '../../jobs/data/scan-task.ts';
import type { BareCalls } from './calls.task.ts';

/** The calls with every homozygote as A: the high bit of a code stays only where its low bit is set. */
export default defineScan('heterozygote-calls', (_: object) => ({ calls }): BareCalls => {
  const words = new Int32Array(new Uint8Array(calls).buffer);
  for (let at = 0; at < words.length; at++) words[at] &= (words[at] << 1) | 0x55555555;
  return { calls: new Uint8Array(words.buffer) };
});
