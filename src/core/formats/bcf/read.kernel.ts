import { kernels, withScratch } from '../../wasm/machine.ts';
import { type CallRequest, type DecodedCalls, decodedAt, placeField, placeRequest } from '../vcf/read.kernel.ts';
import type * as Kernel from './read.kernel.as.ts';
import type { Values } from './record.ts';

/** Decodes the GT vectors of a record whose bytes lie from `address` in the kernels' memory. */
export function decodeBcfCalls(
  address: number,
  genotypes: Omit<Values, 'type'>,
  readFields: Values[],
  request: CallRequest,
): DecodedCalls {
  return withScratch((scratch) => {
    const at = placeRequest(scratch, request);
    readFields.forEach(({ start, type, count }, field) => {
      if (count > 0) placeField(at.request, field, address + start, type, count);
    });
    const { start, width, count } = genotypes;
    const kernel = kernels<typeof Kernel>();
    return decodedAt(
      at,
      kernel.decodeBcfCalls(address + start, width, count, at.request, at.calls, at.phase, at.alleleCounts),
    );
  });
}
