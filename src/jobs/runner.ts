import type { Pool } from './pool.ts';
import type { Task } from './task.ts';

export type Items<Item> = Iterable<Item> | AsyncIterable<Item>;

export interface Stage {
  /** Shown with the progress bar. A map that is a step inside another stage has none. */
  label?: string;
  /**
   * The stage may be cut into shards that run in other processes. Every process replays the tool up to here, so
   * items must depend only on the inputs, the parameters and the seed, and the task may write no file.
   */
  shardable?: boolean;
}

export interface Progress {
  stage: string;
  /** Of this stage, from 0 to 1. */
  fraction: number;
}

/** A way to do map and merge. */
export interface Runner {
  /**
   * Maps the items in any thread and merges the results in the items' order, so the outcome does not depend on who
   * did what. Progress comes from an item's `progress`, or else from its place in an array.
   */
  map<Setup, Item, Result>(
    task: Task<Setup, Item, Result>,
    setup: Setup,
    items: Items<Item>,
    merge: (result: Result, item: Item, index: number) => void | Promise<void>,
    stage: Stage,
  ): Promise<void>;

  /**
   * For totals too large to make for each item, and exact in any order (integer counts). `compute` totals a run of
   * consecutive items; `add` joins two such totals. Always shardable; maps inside `compute` are not.
   */
  sum<Item, Total>(
    items: Items<Item>,
    compute: (items: Items<Item>) => Promise<Total>,
    add: (total: Total, part: Total) => Total,
  ): Promise<Total>;
}

function fractionAfter(item: unknown, index: number, items: unknown): number {
  const stated = (item as { progress?: number } | undefined)?.progress;
  return stated ?? (Array.isArray(items) ? (index + 1) / items.length : 0);
}

export function threadRunner(pool: Pool, threads: number, report: (progress: Progress) => void): Runner {
  // Results wait for their turn to be merged; this bounds the memory that they hold.
  const mostUnmerged = threads * 3 + 2;
  return {
    async map<Setup, Item, Result>(
      task: Task<Setup, Item, Result>,
      setup: Setup,
      items: Items<Item>,
      merge: (result: Result, item: Item, index: number) => void | Promise<void>,
      { label }: Stage,
    ) {
      const openTask = pool.open(task as Task, setup);
      const unmerged: { item: Item; result: Promise<unknown> }[] = [];
      let index = 0;
      const mergeNext = async (): Promise<void> => {
        const [{ item, result }] = unmerged.splice(0, 1);
        await merge((await result) as Result, item, index);
        if (label) report({ stage: label, fraction: fractionAfter(item, index, items) });
        index++;
      };
      try {
        if (label) report({ stage: label, fraction: 0 });
        for await (const item of items) {
          const result = pool.run(openTask, item);
          // A failure is thrown at its turn, so that the first fault in the file is the one reported.
          result.catch(() => {});
          if (unmerged.push({ item, result }) >= mostUnmerged) await mergeNext();
        }
        while (unmerged.length > 0) await mergeNext();
      } finally {
        pool.end(openTask);
      }
    },
    sum: (items, compute) => compute(items),
  };
}
