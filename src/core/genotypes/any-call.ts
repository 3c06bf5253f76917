import type { Block } from './block.ts';
import { CALL_MISSING, codeAt } from './packing.ts';

/** Stops at the first call, which in ordinary data is the first that it looks at. */
export function hasAnyCall({ calls, rowBytes, sampleCount }: Block): boolean {
  for (let start = 0; start < calls.length; start += rowBytes) {
    for (let sample = 0; sample < sampleCount; sample++) if (codeAt(calls, start, sample) !== CALL_MISSING) return true;
  }
  return false;
}
