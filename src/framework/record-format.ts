/** The reading side of run records, kept apart so that a plain run does not load the validator. */
import * as z from 'zod/mini';
import type { StoredFormat } from '../jobs/stored.ts';
import { RUN_RECORD_VERSION, type RunRecord, type RunResults } from './run-record.ts';

export const valueSchema = z.union([z.string(), z.number(), z.boolean(), z.array(z.string()), z.array(z.number())]);

export const fingerprintSchema = z.object({
  path: z.string(),
  bytes: z.number(),
  modified: z.number(),
  fingerprint: z.string(),
});

/** What a run's record and a job's report both hold. */
export const resultsShape = {
  summary: z.array(z.object({ label: z.string(), text: z.string() })),
  warnings: z.array(z.string()),
  files: z.array(z.object({ path: z.string(), kind: z.string(), about: z.string() })),
  facts: z.record(z.string(), z.unknown()),
  views: z.array(z.looseObject({ kind: z.string(), id: z.string(), title: z.string() })),
};

export const RUN_RECORD_FORMAT: StoredFormat<RunRecord> = {
  name: 'a run record (PREFIX.TOOL.run.json)',
  version: RUN_RECORD_VERSION,
  schema: z.object({
    formatVersion: z.literal([1, RUN_RECORD_VERSION]),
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
    results: z.optional(z.looseObject(resultsShape) as unknown as z.ZodMiniType<RunResults>),
  }),
};
