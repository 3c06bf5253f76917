import { kernels } from '../../wasm/machine.ts';
import { type PlainOptions, type PlainSites, readPlainSites } from '../plain-sites/columns.ts';
import { FIXED_COLUMNS } from './open.ts';
import type * as Kernel from './plain-rows.kernel.as.ts';

export function readPlainRows(text: Buffer, options: PlainOptions, withDetails: boolean): PlainSites {
  return readPlainSites(text, options, {
    // An empty cell is a missing call, so a sample may take no more than its tab.
    leastSiteBytes: 2 * FIXED_COLUMNS + options.sampleCount,
    details: withDetails ? ['records'] : [],
    read: (work, source) => kernels<typeof Kernel>().readPlainVcfRows(work, source, text.length),
  });
}
