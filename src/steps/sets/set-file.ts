/**
 * A set of SNPs is a small file that any tool takes as its input. The files beside it say how the data is read, which
 * samples stay, and for each SNP which sets hold it. So a set loses nothing that the input has, and needs no SNP IDs.
 */
import * as z from 'zod/mini';
import type { PackedSettings } from '../../core/formats/packed/file.ts';
import type { Origin } from '../../core/formats/reader.ts';
import type { Sample } from '../../core/genotypes/samples.ts';
import type { Values } from '../../framework/parameters.ts';
import { valueSchema } from '../../framework/record-format.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import type { StoredFormat } from '../../jobs/stored.ts';
import type { SampleDecisions } from './decisions.ts';

/** Each holds the next. A SNP's byte in SET_FILES.members has bit k set where set k holds it. */
export const SET_NAMES = ['all', 'common', 'unlinked'] as const;
export type SetName = (typeof SET_NAMES)[number];

export function bitOf(set: SetName): number {
  return 1 << SET_NAMES.indexOf(set);
}

export const SET_FILES = { description: 'sets.json', members: 'sets.bin', copy: 'genotypes.bin' };

/** With labels that are `apart`, a set has a second file, which lacks their samples. */
export function setFileName(set: SetName, apart: readonly string[] = []): string {
  return `${set}${apart.length > 0 ? '-pops' : ''}.set`;
}

export const SET_FORMAT: StoredFormat<{ set: SetName; apart?: string[] }> = {
  name: 'a set of SNPs',
  version: 1,
  schema: z.object({ set: z.enum(SET_NAMES), apart: z.optional(z.array(z.string())) }),
};

/** Relative paths start at its folder. */
export interface SetDescription {
  peasVersion: string;
  inputs: string[];
  /** The flags that choose and read data. */
  values: Values;
  decisions: SampleDecisions;
  files: { path: string; bytes: number; fingerprint: string }[];
  origins: Origin[];
  /** The samples that pass the filters, each with its population and its place among those that were chosen. */
  samples: Sample[];
  labels: (string | null)[] | null;
  places: number[];
  chosenSamples: number;
  /** How many SNPs each chunk of the input gives. */
  chunks: number[];
  /** Whether the input has the reads behind its calls, which the copy has not. */
  hasReads: boolean;
  /** How the set `unlinked` was pruned, if it was. */
  pruned?: Dataset['pruned'];
  /** Those of the packed copy, which is made of any input that is slower to read. */
  copy?: PackedSettings['chunks'];
}

const pairs = z.array(z.tuple([z.string(), z.string()]));

export const DESCRIPTION_FORMAT: StoredFormat<SetDescription> = {
  name: 'the description of sets of SNPs',
  version: 1,
  schema: z.object({
    peasVersion: z.string(),
    inputs: z.array(z.string()),
    values: z.record(z.string(), valueSchema),
    decisions: z.object({ leaveOut: pairs, relabel: pairs, merge: pairs }),
    files: z.array(z.object({ path: z.string(), bytes: z.number(), fingerprint: z.string() })),
    origins: z.custom<Origin[]>(Array.isArray),
    samples: z.custom<Sample[]>(Array.isArray),
    labels: z.custom<SetDescription['labels']>((labels) => labels === null || Array.isArray(labels)),
    places: z.custom<number[]>(Array.isArray),
    chosenSamples: z.number(),
    chunks: z.array(z.number()),
    hasReads: z.boolean(),
    pruned: z.optional(z.object({ r2: z.number(), windowKb: z.number() })),
    copy: z.optional(z.array(z.object({ offset: z.number(), length: z.number(), progress: z.number() }))),
  }),
};
