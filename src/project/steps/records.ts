/** What a project keeps of each step, in results/.peas/STEP.json. Every later release must read it. */
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod/mini';
import type { CheckText } from '../../core/checks.ts';
import { onFile } from '../../core/errors.ts';
import type { Swatch } from '../../figures/model.ts';
import type { Headline } from '../../framework/tool.ts';
import { readStored, type StoredFormat, writeStored } from '../../jobs/stored.ts';
import { RESULTS } from '../project.ts';

export const STATE_FOLDER = `${RESULTS}/.peas`;

/** All that a result rests on, by name. A step is out of date where this differs. */
export type Basis = Record<string, string>;

export interface Outcome {
  basis: Basis;
  /** Why the data could not bear the analysis. */
  skipped?: string;
  checks: CheckText[];
  headlines: Headline[];
  /** Those of the run before. */
  before?: Headline[];
  /** As ISO 8601. */
  finished: string;
  seconds: number;
  /** A digest of the names and colours with which its files were drawn. */
  look?: string;
  /** Of the data step: a digest of each set, and the populations with their usual colours. */
  sets?: Record<string, string>;
  palette?: Swatch[];
  /** Of the data step: every population that the samples ever had, also those that are gone. */
  labels?: string[];
}

export interface StepRecord {
  /** The only files that may be replaced or removed, each with its digest; null while it is being replaced. */
  files: Record<string, string | null>;
  /** The last run that ended well. It holds only while all its files do. */
  outcome?: Outcome;
  /** A later run that did not. */
  failed?: { basis: Basis; reason: string };
}

const basis = z.record(z.string(), z.string());
const headlines = z.array(z.looseObject({ label: z.string(), value: z.nullable(z.number()), decimals: z.number() }));
/** Whoever wrote the record, it names nothing outside the results. */
const resultFile = z.string().check(z.regex(new RegExp(`^${RESULTS}(/(?!\\.\\.(/|$))[^/]+)+$`)));

const RECORD_FORMAT: StoredFormat<StepRecord> = {
  name: "the record of a project's step",
  version: 1,
  schema: z.object({
    files: z.record(resultFile, z.nullable(z.string())),
    outcome: z.optional(
      z.looseObject({
        basis,
        checks: z.custom<CheckText[]>(Array.isArray),
        headlines,
        finished: z.string(),
        seconds: z.number(),
      }),
    ),
    failed: z.optional(z.object({ basis, reason: z.string() })),
  }),
};

export function recordFile(folder: string, step: string): string {
  return join(folder, STATE_FOLDER, `${step}.json`);
}

/** By step, also of those that have left the project's file. No step's name starts with an underscore. */
export function readRecords(folder: string): Map<string, StepRecord> {
  const state = join(folder, STATE_FOLDER);
  const names = existsSync(state) ? onFile(state, () => readdirSync(state)) : [];
  return new Map(
    names.flatMap((name) => {
      const step = /^([^_.][^.]*)\.json$/.exec(name)?.[1].normalize('NFC');
      const record = step && readStored(join(state, name), RECORD_FORMAT);
      return record ? [[step, record]] : [];
    }),
  );
}

export function writeRecord(folder: string, step: string, record: StepRecord): void {
  writeStored(recordFile(folder, step), RECORD_FORMAT, record);
}
