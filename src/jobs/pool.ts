import { Worker } from 'node:worker_threads';
import { type Failure, PeasError, runError } from '../core/errors.ts';
import { packagePath } from '../core/installation.ts';
import { kernelModule } from '../core/wasm/machine.ts';
import { freeAddressBytes } from './address-space.ts';
import type { Task } from './task.ts';

/**
 * V8 optimises a function after a millisecond or so of use, with all that it calls, which takes up to 50 ms in each
 * thread. With no core to spare that is a quarter of a short run, and mostly spent on code that only calls kernels.
 */
const PATIENT_COMPILER = '--interrupt-budget=400000 --max-inlined-bytecode-size-cumulative=300';

/** That of Node 20. Later ones have a cheaper middle tier, and other flags. */
const HASTY_V8 = '11.3.';

/** For the whole process. A worker that starts after this cannot use Node's own bytecode, and so starts more slowly. */
async function optimiseLater(): Promise<void> {
  if (process.versions.v8.startsWith(HASTY_V8)) (await import('node:v8')).setFlagsFromString(PATIENT_COMPILER);
}

export type Request =
  { openTask: number; start?: { task: string; setup: unknown }; ticket: number; item: unknown } | { end: number };

export interface Reply {
  ticket: number;
  result?: unknown;
  failure?: Failure;
}

/** A task with its setup, which goes to each worker once. */
export interface OpenTask {
  id: number;
  task: Task;
  setup: unknown;
  localMapper?: Promise<(item: unknown) => unknown>;
}

interface Ticket {
  openTask: OpenTask;
  item: unknown;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

interface Lane {
  worker: Worker;
  tickets: Map<number, Ticket>;
  openTasks: Set<number>;
}

/** Up to this many threads, merging leaves the coordinator so idle that it had better be one of them. */
const FEW_THREADS = 2;

/** Worker threads, started as work for them arrives. General pools lack a per-thread setup and are slow to load. */
export class Pool {
  private readonly threads: number;
  private readonly lanes: Lane[] = [];
  private waiting: Ticket[] = [];
  private local: Ticket | undefined;
  private issued = 0;
  private stopped: { reason: unknown } | undefined;

  constructor(threads: number) {
    this.threads = threads;
  }

  /** Starts a worker before there is work for it, which then starts up while the inputs are being opened. */
  startEarly(): void {
    if (this.threads > 1 && this.lanes.length === 0 && !this.stopped) this.startLane();
  }

  open(task: Task, setup: unknown): OpenTask {
    return { id: this.issued++, task, setup };
  }

  /** Forgets the task, and any of its items that have not started. */
  end(openTask: OpenTask): void {
    this.waiting = this.waiting.filter((ticket) => ticket.openTask !== openTask);
    for (const { worker, openTasks } of this.lanes) {
      if (openTasks.delete(openTask.id)) worker.postMessage({ end: openTask.id } satisfies Request);
    }
  }

  run(openTask: OpenTask, item: unknown): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.stopped) return reject(this.stopped.reason);
      this.waiting.push({ openTask, item, resolve, reject });
      this.dispatch();
    });
  }

  /** Fails all that is under way or comes later with `reason`, and ends the workers. */
  stop(reason: unknown): void {
    if (this.stopped) return;
    this.stopped = { reason };
    const open = [...this.waiting.splice(0), ...this.lanes.flatMap((lane) => [...lane.tickets.values()])];
    for (const ticket of open) ticket.reject(reason);
    this.local?.reject(reason);
    for (const { worker } of this.lanes) void worker.terminate();
  }

  private dispatch(): void {
    while (this.waiting.length > 0 && !this.stopped) {
      const { quick } = this.waiting[0].openTask.task;
      const sharing = quick && this.threads <= FEW_THREADS;
      if (!this.local && (sharing || (quick && this.lanes.length === 0))) {
        this.runLocally(this.waiting.shift() as Ticket);
        continue;
      }
      // Quick items are queued ahead, so that a worker is not idle while its answer travels.
      const lane = this.freeLane(sharing ? this.threads - 1 : this.threads, quick ? 3 : 1);
      if (!lane) return;
      this.send(lane, this.waiting.shift() as Ticket);
    }
  }

  private freeLane(most: number, depth: number): Lane | undefined {
    let best: Lane | undefined;
    for (const lane of this.lanes.slice(0, most)) if (!best || lane.tickets.size < best.tickets.size) best = lane;
    if (best?.tickets.size !== 0 && this.lanes.length < most) return this.startLane();
    return best && best.tickets.size < depth ? best : undefined;
  }

  private runLocally(ticket: Ticket): void {
    const { openTask, item, resolve, reject } = ticket;
    this.local = ticket;
    // A turn of the event loop between items lets replies and signals in.
    setImmediate(async () => {
      try {
        openTask.localMapper ??= Promise.resolve(openTask.task.prepare(openTask.setup));
        resolve((await openTask.localMapper)(item));
      } catch (error) {
        reject(error);
      }
      this.local = undefined;
      this.dispatch();
    });
  }

  private send(lane: Lane, ticket: Ticket): void {
    const { id, task, setup } = ticket.openTask;
    const start = lane.openTasks.has(id) ? undefined : { task: task.name, setup };
    lane.openTasks.add(id);
    lane.tickets.set(this.issued, ticket);
    lane.worker.postMessage({ openTask: id, start, ticket: this.issued++, item: ticket.item } satisfies Request);
  }

  private startLane(): Lane {
    // V8 would reserve 512 MB of addresses for each worker's code.
    const resourceLimits = freeAddressBytes() < Infinity ? { codeRangeSizeMb: 32 } : undefined;
    const worker = new Worker(packagePath('dist', 'worker.cjs'), {
      workerData: { kernels: kernelModule() },
      resourceLimits,
    });
    const lane: Lane = { worker, tickets: new Map(), openTasks: new Set() };
    if (this.threads <= FEW_THREADS && this.lanes.length === 0) worker.once('online', optimiseLater);
    worker.on('message', ({ ticket, result, failure }: Reply) => {
      const waiter = lane.tickets.get(ticket);
      lane.tickets.delete(ticket);
      if (failure) waiter?.reject(new PeasError(failure));
      else waiter?.resolve(result);
      this.dispatch();
    });
    const died = (why: string): void => this.stop(runError(`A worker thread died (${why}). Nothing was written.`));
    worker.on('error', (error: Error) => died(error.message));
    worker.on('exit', (status) => died(`exit status ${status}`));
    this.lanes.push(lane);
    return lane;
  }
}
