import { join } from 'node:path';
import * as z from 'zod/mini';
import { readStored, type StoredFormat, writeWhole } from '../../jobs/stored.ts';
import { resultsShape } from '../record-format.ts';
import type { RunReport } from '../tool.ts';
import type { Attempt } from './store.ts';

const REPORT_FORMAT: StoredFormat<unknown> = {
  name: 'the report of a job',
  version: 1,
  schema: z.looseObject({
    tool: z.string(),
    command: z.string(),
    seed: z.number(),
    seconds: z.number(),
    ...resultsShape,
  }),
};

/** Without indentation, which would multiply the size of a heat map. */
export function writeReport({ folder }: Attempt, report: RunReport): void {
  writeWhole(join(folder, 'report.json'), `${JSON.stringify({ formatVersion: REPORT_FORMAT.version, ...report })}\n`);
}

export function readReport({ folder }: Attempt): RunReport | undefined {
  return readStored(join(folder, 'report.json'), REPORT_FORMAT) as RunReport | undefined;
}
