import { heap, kernels, withScratch } from '../../wasm/machine.ts';
import { type CallRequest, type DecodedCalls, decodedAt, placeRequest } from '../vcf/read.kernel.ts';
import type * as Kernel from './read.kernel.as.ts';
import type { Values } from './record.ts';

/** Decodes the GT vectors in `bytes`, going by the depths there, if any. */
export function decodeBcfCalls(
  bytes: Uint8Array,
  gt: Values,
  dp: Values | undefined,
  request: CallRequest,
): DecodedCalls {
  return withScratch((scratch) => {
    const copyIn = ({ start, width, count }: Values): number => {
      const length = width * count * request.sampleCount;
      const address = scratch.reserve(length);
      heap().set(new Uint8Array(bytes.buffer, bytes.byteOffset + start, length), address);
      return address;
    };
    const at = placeRequest(scratch, request);
    const [genotypes, depths] = [copyIn(gt), dp?.count ? copyIn(dp) : 0];
    const outcome = kernels<typeof Kernel>().decodeBcfCalls(
      genotypes,
      gt.width,
      gt.count,
      depths,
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
