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
export type Settings = z.infer<typeof schema>;

const FORMAT: StoredFormat<Settings> = { name: 'what the workbench remembers', version: 1, schema };
const NOTHING: Settings = { answers: {}, recent: [], seenJobs: [] };

function settingsPath(): string {
  return join(stateFolder(), 'workbench.json');
}

/** A file that is damaged, newer or on a full disk costs the convenience, never the work. */
function orElse(fallback: () => Settings, attempt: () => Settings): Settings {
  try {
    return attempt();
  } catch (error) {
    if (!(error instanceof PeasError)) throw error;
    return fallback();
  }
}

export function readSettings(): Settings {
  return orElse(
    () => NOTHING,
    () => readStored(settingsPath(), FORMAT) ?? NOTHING,
  );
}

/** Changes the file as it is now, since another login may have written it. One that cannot be read is left alone. */
export function changeSettings(current: Settings, change: (settings: Settings) => Partial<Settings>): Settings {
  const changed = (settings: Settings): Settings => ({ ...settings, ...change(settings) });
  return orElse(
    () => changed(current),
    () => {
      const settings = changed(readStored(settingsPath(), FORMAT) ?? current);
      onFile(stateFolder(), () => mkdirSync(stateFolder(), { recursive: true }));
      writeStored(settingsPath(), FORMAT, settings);
      return settings;
    },
  );
}
