import { kernels, withScratch } from '../../wasm/machine.ts';
import { type CallRequest, type DecodedCalls, decodedAt, placeRequest } from '../vcf/read.kernel.ts';
import type * as Kernel from './read.kernel.as.ts';
import type { Values } from './record.ts';

/** Decodes the GT vectors, going by the depths, if any. Both are placed from `address` in the kernels' memory. */
export function decodeBcfCalls(
  address: number,
  gt: Values,
  dp: Values | undefined,
  request: CallRequest,
): DecodedCalls {
  return withScratch((scratch) => {
    const at = placeRequest(scratch, request);
    const outcome = kernels<typeof Kernel>().decodeBcfCalls(
      address + gt.start,
      gt.width,
      gt.count,
      dp?.count ? address + dp.start : 0,
      dp?.width ?? 0,
      dp ? dp.width * dp.count : 0,
      at.request,
      at.calls,
      at.phase,
      at.alleleCounts,
    );
    return decodedAt(at, outcome);
  });
}
