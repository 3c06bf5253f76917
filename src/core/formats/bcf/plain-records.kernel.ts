import { kernels } from '../../wasm/machine.ts';
import { type PlainOptions, type PlainSites, readPlainSites } from '../plain-sites/columns.ts';
import type { BcfSettings } from './open.ts';
import type * as Kernel from './plain-records.kernel.as.ts';
import type { Records } from './read.ts';
import { FIXED_BYTES } from './record.layout.as.ts';

/** Returns a function that reads the plain records of a chunk, or none where the header numbers a key twice. */
export function plainRecordReader(
  { contigs, keys }: BcfSettings,
  options: PlainOptions,
  withDetails: boolean,
): ((records: Records) => PlainSites) | undefined {
  const numbers = ['PASS', 'GT', 'PS', 'DP', 'GQ', 'AD', 'RO', 'AO'].map((name) =>
    [...keys.keys()].filter((key) => keys.get(key) === name),
  );
  if (numbers.some((found) => found.length > 1 || found[0] >= 2 ** 31)) return undefined;
  const [pass, gt, ps, dp, gq, ad, ro, ao] = numbers.map(([key = -1]) => key);
  let contigCount = 0;
  while (contigs.has(contigCount)) contigCount++;
  return ({ bytes, start, end }) =>
    readPlainSites(bytes, options, {
      leastSiteBytes: FIXED_BYTES + options.sampleCount,
      details: withDetails ? ['filters'] : [],
      contigs,
      read(work, source) {
        const kernel = kernels<typeof Kernel>();
        kernel.openBcfHeader(contigCount, pass, gt, ps);
        kernel.nameBcfReadFields(dp, gq, ad, ro, ao);
        kernel.readPlainBcfRecords(work, source, bytes.length, start, end);
      },
    });
}
