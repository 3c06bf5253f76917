/** The reading side of run records, kept apart so that a plain run does not load the validator. */
import * as z from 'zod/mini';
import type { StoredFormat } from '../jobs/stored.ts';
import { RUN_RECORD_VERSION, type RunRecord } from './run-record.ts';

export const valueSchema = z.union([z.string(), z.number(), z.boolean(), z.array(z.string()), z.array(z.number())]);

export const fingerprintSchema = z.object({
  path: z.string(),
  bytes: z.number(),
  modified: z.number(),
  fingerprint: z.string(),
});

export const RUN_RECORD_FORMAT: StoredFormat<RunRecord> = {
  name: 'a run record (PREFIX.TOOL.run.json)',
  version: RUN_RECORD_VERSION,
  schema: z.object({
    formatVersion: z.literal(RUN_RECORD_VERSION),
    peasVersion: z.string(),
    tool: z.string(),
    command: z.string(),
    directory: z.string(),
    started: z.string(),
    seconds: z.number(),
    seed: z.number(),
    arguments: z.array(z.string()),
    parameters: z.record(z.string(), z.nullable(valueSchema)),
    inputs: z.array(fingerprintSchema),
    outputs: z.array(z.string()),
  }),
};
