/** The files of a job. Each has one writer. docs/runs.md describes them; every later release must read them. */
import * as z from 'zod/mini';
import type { StoredFormat } from '../../jobs/stored.ts';
import { fingerprintSchema, valueSchema } from '../record-format.ts';

const count = z.int().check(z.positive());
const identity = z.object({ host: z.string(), namespace: z.string(), pid: count, birth: z.number() });

const failure = z.object({
  kind: z.enum(['data', 'usage', 'run', 'interrupted', 'bug']),
  problem: z.string(),
  file: z.optional(z.string()),
  line: z.optional(z.number()),
  sample: z.optional(z.string()),
  parameter: z.optional(z.string()),
  choices: z.optional(z.array(z.object({ value: z.string(), meaning: z.string() }))),
  existing: z.optional(z.array(z.string())),
  stack: z.optional(z.string()),
});

const slurmPlan = z.object({
  asked: z.object({ shards: z.optional(count), sbatch: z.optional(z.string()) }),
  /** 0 for a run that is one Slurm job. */
  stages: z.int(),
  shards: count,
  cpus: count,
  megabytes: count,
  /** Of the shards' results. It is removed whole, so its name is checked. */
  folder: z.string().check(z.regex(/\/\.peas-shards-\w+$/)),
  /** As they were at submission; every shard must find the same. */
  inputs: z.array(fingerprintSchema),
});

const request = z.object({
  tool: z.string(),
  inputs: z.array(z.string()),
  values: z.record(z.string(), z.optional(valueSchema)),
});

const job = z.object({
  peasVersion: z.string(),
  request,
  followers: z.array(request),
  command: z.string(),
  out: z.string(),
  directory: z.string(),
  created: z.number(),
  cache: z.boolean(),
  slurm: z.optional(slurmPlan),
});

const submission = z.object({
  sbatch: z.array(z.string()),
  /** The cluster of the host that submitted, and the one that took the jobs if that is another. */
  home: z.string(),
  cluster: z.optional(z.string()),
  /** The merge, or the only job, has no stage. */
  jobs: z.array(z.object({ id: z.string().check(z.regex(/^\d+$/)), stage: z.optional(count) })),
});

const launch = z.object({
  time: z.number(),
  /** The process that is starting the attempt, and then the one that runs it. */
  process: identity,
  slurm: z.optional(submission),
});

const status = z.object({
  state: z.enum(['running', 'done', 'failed']),
  stage: z.string(),
  fraction: z.number(),
  started: z.number(),
  stageStarted: z.number(),
  updated: z.number(),
  process: identity,
  warnings: z.array(z.string()),
  failure: z.optional(failure),
  next: z.optional(z.string()),
});

const queue = z.object({
  asked: z.number(),
  /** Absent until Slurm has answered. */
  entries: z.optional(
    z.array(
      z.object({ id: z.string(), task: z.optional(z.number()), state: z.string(), reason: z.optional(z.string()) }),
    ),
  ),
});

export type SlurmPlan = z.infer<typeof slurmPlan>;
export type JobRecord = z.infer<typeof job>;
export type Submission = z.infer<typeof submission>;
export type Launch = z.infer<typeof launch>;
export type Status = z.infer<typeof status>;
export type QueueAnswer = z.infer<typeof queue>;

export const JOB_FORMAT: StoredFormat<JobRecord> = { name: 'the record of a job', version: 1, schema: job };
export const LAUNCH_FORMAT: StoredFormat<Launch> = { name: 'the launch record of a job', version: 1, schema: launch };
export const STATUS_FORMAT: StoredFormat<Status> = { name: 'the status of a job', version: 1, schema: status };
export const QUEUE_FORMAT: StoredFormat<QueueAnswer> = { name: 'an answer of squeue', version: 1, schema: queue };
