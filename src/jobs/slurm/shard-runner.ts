/**
 * Map and merge across processes. Every process runs the tool from its start. Shardable stages before its own come
 * from the partial files; of its own stage it maps one consecutive share of the items, and stops. The merge has no
 * stage of its own, so it reads them all and goes on to the end.
 */
import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { onFile, runError } from '../../core/errors.ts';
import type { Job } from '../job.ts';
import type { Items, Runner } from '../runner.ts';
import { type PartialWriter, partialPath, readPartial } from './partials.ts';

export interface Sharding {
  folder: string;
  stages: number;
  shards: number;
}

export interface OwnShard {
  stage: number;
  shard: number;
  writer: PartialWriter;
}

/** Thrown through the tool, to end it, once this process has stored its share. */
export class ShareDone extends Error {}

/** The first value of a partial file. It shows whether its writer saw the same work as its reader. */
function headerOf(work: string, items: unknown[]): string {
  return `${work} of ${items.length}`;
}

/** All that the file holds when the tool ended without reaching the stage. */
export const NO_SUCH_STAGE = 'no such stage';

function shareOf(itemCount: number, shard: number, shards: number): [start: number, end: number] {
  return [Math.ceil((itemCount * (shard - 1)) / shards), Math.ceil((itemCount * shard) / shards)];
}

async function listOf<Item>(items: Items<Item>): Promise<Item[]> {
  const list: Item[] = [];
  for await (const item of items) list.push(item);
  return list;
}

/** NFS may hide a new file for as long as it caches a folder, which is a minute by default. */
const LATE_FILE_MS = 180_000;

/** Slurm starts this process only once every shard before it has succeeded, so a file that is not there is late. */
async function untilVisible(file: string, progress: Job['progress']): Promise<void> {
  const deadline = Date.now() + LATE_FILE_MS;
  // Listing the folder also makes NFS look again.
  while (!existsSync(file) && !onFile(file, () => readdirSync(dirname(file))).includes(basename(file))) {
    if (Date.now() > deadline) {
      throw runError("this shard's results did not appear within three minutes. peas jobs retry makes them again.", {
        file,
      });
    }
    await progress("Waiting for a shard's results to appear", 0);
    await pause(250);
  }
}

export function shardRunner(threads: Runner, progress: Job['progress'], plan: Sharding, own?: OwnShard): Runner {
  let stage = 0;
  /** Maps inside a shardable stage belong to this process alone. */
  let busy = false;

  /** Visits the shards that had any item, in order, with a function that gives each one's next value. */
  const replay = async (
    header: string,
    itemCount: number,
    visit: (next: () => unknown, start: number, end: number) => Promise<void>,
  ): Promise<void> => {
    for (let shard = 1; shard <= plan.shards; shard++) {
      const file = partialPath(plan.folder, stage, shard);
      await untilVisible(file, progress);
      const values = readPartial(file);
      try {
        if (values.next().value !== header) {
          const problem = 'this shard divided the work differently, perhaps for other memory. Submit the run anew.';
          throw runError(problem, { file });
        }
        const [start, end] = shareOf(itemCount, shard, plan.shards);
        if (start < end) await visit(() => values.next().value, start, end);
      } finally {
        values.return(undefined as never);
      }
    }
  };

  const asNextStage = async <T>(work: () => Promise<T>): Promise<T> => {
    stage++;
    busy = true;
    return work().finally(() => {
      busy = false;
    });
  };
  const isLocal = (): boolean => busy || stage >= plan.stages;

  return {
    map(task, setup, items, merge, options) {
      if (!options.shardable || isLocal()) return threads.map(task, setup, items, merge, options);
      return asNextStage(async () => {
        const all = await listOf(items);
        const header = headerOf(task.name, all);
        if (stage !== own?.stage) {
          return replay(header, all.length, async (next, start, end) => {
            for (let index = start; index < end; index++) {
              await merge(next() as never, all[index], index);
              await progress('Merging the shards', (index + 1) / all.length);
            }
          });
        }
        own.writer.write(header);
        const share = all.slice(...shareOf(all.length, own.shard, plan.shards));
        const store = (result: unknown, _item: unknown, index: number): Promise<void> => {
          own.writer.write(result);
          return progress(options.label ?? 'Working', (index + 1) / share.length);
        };
        await threads.map(task, setup, share, store, {});
        throw new ShareDone();
      });
    },

    sum<Item, Total>(
      items: Items<Item>,
      compute: (items: Items<Item>) => Promise<Total>,
      add: (total: Total, part: Total) => Total,
    ) {
      if (isLocal()) return threads.sum(items, compute, add);
      return asNextStage(async () => {
        const all = await listOf(items);
        const header = headerOf('sum', all);
        if (stage !== own?.stage) {
          let total: Total | undefined;
          await replay(header, all.length, async (next, start, end) => {
            total = start === 0 ? (next() as Total) : add(total as Total, next() as Total);
            await progress('Merging the shards', end / all.length);
          });
          return total ?? compute([]);
        }
        own.writer.write(header);
        const share = all.slice(...shareOf(all.length, own.shard, plan.shards));
        if (share.length > 0) own.writer.write(await compute(withOwnProgress(share)));
        throw new ShareDone();
      });
    },
  };
}

/** Chunks state their progress through the whole input; a shard reports that through its share. */
function withOwnProgress<Item>(share: Item[]): Item[] {
  return share.map((item, index) =>
    typeof item === 'object' && item !== null && 'progress' in item
      ? { ...item, progress: (index + 1) / share.length }
      : item,
  );
}
