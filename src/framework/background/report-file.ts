import { join } from 'node:path';
import * as z from 'zod/mini';
import { readStored, type StoredFormat, writeWhole } from '../../jobs/stored.ts';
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
    summary: z.array(z.object({ label: z.string(), text: z.string() })),
    warnings: z.array(z.string()),
    files: z.array(z.object({ path: z.string(), kind: z.string(), about: z.string() })),
    facts: z.record(z.string(), z.unknown()),
    views: z.array(z.looseObject({ kind: z.string(), id: z.string(), title: z.string() })),
  }),
};

/** Without indentation, which would multiply the size of a heat map. */
export function writeReport({ folder }: Attempt, report: RunReport): void {
  writeWhole(join(folder, 'report.json'), `${JSON.stringify({ formatVersion: REPORT_FORMAT.version, ...report })}\n`);
}

export function readReport({ folder }: Attempt): RunReport | undefined {
  return readStored(join(folder, 'report.json'), REPORT_FORMAT) as RunReport | undefined;
}
