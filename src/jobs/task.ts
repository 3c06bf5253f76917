/**
 * Work that any thread can do. Each task is the default export of a file NAME.task.ts, wherever it lies.
 *
 * Setup and items are copied to the workers, and a task must not change them. The typed arrays in a result are moved,
 * so a task must not keep or reuse them.
 */
export interface Task<Setup = unknown, Item = unknown, Result = unknown> {
  name: string;
  /** An item takes well under a second, so the coordinating thread may do some itself and still answer a cancel. */
  quick?: boolean;
  /** Runs once in each thread, and returns the function that maps an item. */
  prepare(setup: Setup): ((item: Item) => Result) | Promise<(item: Item) => Result>;
}

export function defineTask<Setup, Item, Result>(task: Task<Setup, Item, Result>): Task<Setup, Item, Result> {
  return task;
}
