import { blockEncoder } from '../../core/formats/writing/encode.ts';
import type { WritePlan } from '../../core/formats/writing/writer.ts';
import { spansOf } from '../../core/genome/spans.ts';
import { defineScan } from '../../jobs/data/scan-task.ts';

export default defineScan('encode-in-order', async (plan: WritePlan) => {
  const encode = await blockEncoder(plan);
  return (block) => ({ encoded: encode(block), order: spansOf(block.snps) });
});
