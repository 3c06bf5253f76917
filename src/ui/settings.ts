import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod/mini';
import { onFile, PeasError } from '../core/errors.ts';
import { readStored, type StoredFormat, writeStored } from '../jobs/stored.ts';
import { stateFolder } from '../jobs/user-folders.ts';

const texts = z.record(z.string(), z.string());
const schema = z.object({
  /** What stood in each tool's form when it was last run. */
  answers: z.record(z.string(), texts),
  /** Newest first, with absolute paths. */
  recent: z.array(z.object({ inputs: z.array(z.string()), answers: texts })),
  /** The ended jobs that have been looked at, as ID@creation time. */
  seenJobs: z.array(z.string()),
});

/** What the workbench keeps from one login to the next. */
export type Memory = z.infer<typeof schema>;

const FORMAT: StoredFormat<Memory> = { name: 'what the workbench remembers', version: 1, schema };
const NOTHING: Memory = { answers: {}, recent: [], seenJobs: [] };

function memoryPath(): string {
  return join(stateFolder(), 'workbench.json');
}

/** A file that is damaged, newer or on a full disk costs the convenience, never the work. */
function orElse(fallback: () => Memory, attempt: () => Memory): Memory {
  try {
    return attempt();
  } catch (error) {
    if (!(error instanceof PeasError)) throw error;
    return fallback();
  }
}

export function readMemory(): Memory {
  return orElse(
    () => NOTHING,
    () => readStored(memoryPath(), FORMAT) ?? NOTHING,
  );
}

/** Changes the file as it is now, since another login may have written it. One that cannot be read is left alone. */
export function changeMemory(current: Memory, change: (memory: Memory) => Partial<Memory>): Memory {
  const changed = (memory: Memory): Memory => ({ ...memory, ...change(memory) });
  return orElse(
    () => changed(current),
    () => {
      const memory = changed(readStored(memoryPath(), FORMAT) ?? current);
      onFile(stateFolder(), () => mkdirSync(stateFolder(), { recursive: true }));
      writeStored(memoryPath(), FORMAT, memory);
      return memory;
    },
  );
}
