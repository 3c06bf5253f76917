import { createHash } from 'node:crypto';
import { existsSync, rmSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { sum } from 'd3-array';
import type { Check } from '../../core/checks.ts';
import { toFailure } from '../../core/errors.ts';
import { type Input, openInput } from '../../core/formats/detect.ts';
import { indexesOf } from '../../core/formats/indexes/files.ts';
import { type PackedSettings, PackedWriter } from '../../core/formats/packed/file.ts';
import type { Chunk, Source } from '../../core/formats/reader.ts';
import { chunkReaderNamed, formatNamed } from '../../core/formats/registry.ts';
import { packagePath } from '../../core/installation.ts';
import { MEGABYTE } from '../../core/limits.ts';
import type { InputValues } from '../../framework/input-parameters.ts';
import { cacheCapBytes, completeEntry, describeEntry, draftPath, entryPath, keepInUse } from '../../jobs/cache.ts';
import type { Job } from '../../jobs/job.ts';
import packTask, { type PackedChunk } from './pack-source.task.ts';

/** Below this, reading the text takes no longer than noticing. Compressed text counts eightfold. */
const SMALLEST_BYTES = 8 * MEGABYTE;

interface Entry {
  input: Input & { source: Source<PackedSettings> };
  /** Of the file that was named and of each of `origin.files`. */
  states: Map<string, string>;
  /** What opening the file said. */
  messages: ({ label: string; text: string } | Check)[];
}

/** The change time moves with any write, also one that restores the size and the modification time. */
function stateOf(path: string): string {
  const status = statSync(path, { bigint: true, throwIfNoEntry: false });
  return [status?.ino, status?.size, status?.mtimeNs, status?.ctimeNs].join(' ');
}

/** All that decides how a file is read. Another build of the program never meets this one's entries. */
function keyOf(path: string, values: InputValues): string {
  const { inFormat, inCoding, inLayout, inMissing, extraColumns, minDepth, minGq, passOnly, map, chr } = values;
  const options = [inFormat, inCoding, inLayout, inMissing, extraColumns, minDepth, minGq, passOnly === true, map, chr];
  const identity = [
    path,
    resolve(path),
    options,
    values.inStrand,
    values.renamed === true,
    stateOf(packagePath('dist', 'worker.cjs')),
  ];
  return createHash('sha256').update(JSON.stringify(identity)).digest('hex').slice(0, 32);
}

function isWorthPacking({ origin }: Source): boolean {
  const bytes = sum(origin.files, (file) => statSync(file).size);
  return !formatNamed(origin.format).packed && bytes * (origin.compressed ? 8 : 1) >= SMALLEST_BYTES;
}

/** A VCF's own lines are as large as the file, so they are not kept; who needs them reads the file. */
function holdsDetails({ origin }: Source): boolean {
  return !formatNamed(origin.format).holds.records;
}

async function pack(job: Job, source: Source, draft: string): Promise<Source<PackedSettings>> {
  const { reader, settings } = source;
  const writer = new PackedWriter(draft);
  let dependsOnChoice = source.dependsOnChoice;
  const append = ({ packed, isPlain }: PackedChunk, { progress }: Chunk): void => {
    dependsOnChoice ||= !isPlain;
    const { offset, length } = writer.append(packed);
    // The size so far foretells the whole, so a file that cannot fit is given up early.
    if ((offset + length) / Math.max(progress, 0.02) > cacheCapBytes()) throw new RangeError('too large for the cache');
  };
  const chunks = (await chunkReaderNamed(reader)).chunks(settings);
  const setup = { reader, settings, withDetails: holdsDetails(source) };
  await job.runner.map(packTask, setup, chunks, append, { label: 'Packing, for later runs' });
  return { ...writer.finish(source.samples, source.origin), dependsOnChoice };
}

/** The input from its new entry, or as it was if that fails: the run's own pass then reports any fault in the file. */
async function store(job: Job, file: string, input: Input, path: string, messages: Entry['messages']): Promise<Input> {
  let draft: string | undefined;
  try {
    draft = draftPath(path);
    const states = new Map([file, ...input.source.origin.files].map((each) => [each, stateOf(each)]));
    const source = await pack(job, input.source, draft);
    const entry: Entry = {
      input: { ...input, source: { ...source, settings: { ...source.settings, path } } },
      states,
      messages,
    };
    if (!completeEntry(draft, path, entry)) return input;
    keepInUse(path);
    return entry.input;
  } catch (error) {
    if (toFailure(error).kind === 'interrupted') throw error;
    return input;
  } finally {
    if (draft) rmSync(draft, { force: true });
  }
}

/** As `openInput`, but a large text file is read once into a packed copy, and from that copy until it changes. */
export async function openCached(job: Job, file: string, values: InputValues, withDetails: boolean): Promise<Input[]> {
  const path = entryPath(keyOf(file, values));
  const entry = existsSync(path) ? describeEntry<Entry>(path) : undefined;
  const isCurrent = entry && [...entry.states].every(([each, state]) => stateOf(each) === state);
  if (entry && isCurrent && (!withDetails || holdsDetails(entry.input.source))) {
    keepInUse(path);
    for (const message of entry.messages) {
      if ('code' in message) job.check(message);
      else job.say(message.label, message.text);
    }
    return [entry.input];
  }

  const messages: Entry['messages'] = [];
  const inputs = await openInput(file, values, {
    ...job,
    check(check) {
      messages.push(check);
      job.check(check);
    },
    say(label, text) {
      messages.push({ label, text });
      job.say(label, text);
    },
  });
  const [{ source }] = inputs;
  // Packing all of a file would take far longer than reading a part through its index.
  if ((values.region || values.chr) && indexesOf(file).length > 0) return inputs;
  if (inputs.length > 1 || !isWorthPacking(source) || (withDetails && !holdsDetails(source))) return inputs;
  return [await store(job, file, inputs[0], path, messages)];
}
