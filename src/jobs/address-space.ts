/** Working under `ulimit -v`, which limits the address space that a process reserves, not the memory that it uses. */
import { readFileSync } from 'node:fs';

/** Without it V8 reserves 10 GB around each thread's WebAssembly, in place of checking every access. */
const CHECKED_ACCESS = '--disable-wasm-trap-handler';
/** What Node has reserved before any work. */
const NODE_BYTES = 900 * 2 ** 20;
/** Of what is left, for the kernels of all threads. Half is the memory budget, and the rest is for stacks and code. */
const KERNEL_SHARE = 0.3;

let limit: number | undefined;

/** What may be reserved beyond Node's own needs. Infinity where there is no limit, and on systems that enforce none. */
export function freeAddressBytes(): number {
  try {
    limit ??= Number(/^Max address space +(\d+)/m.exec(readFileSync('/proc/self/limits', 'latin1'))?.[1] ?? Infinity);
  } catch {
    limit = Infinity;
  }
  return Math.max(limit - NODE_BYTES, limit / 10);
}

/** V8 reserves the most that a thread's kernels may ever take, which is 4 GB unless it is told. */
export function shareAddressSpace(threads: number): void {
  const pages = Math.floor((freeAddressBytes() * KERNEL_SHARE) / threads / 2 ** 16);
  if (pages < 2 ** 16)
    (require('node:v8') as typeof import('node:v8')).setFlagsFromString(`--wasm-max-mem-pages=${pages}`);
}

/** Under a limit, runs the command in a Node that was told so at its start, and ends as that does. False if not needed. */
export function restartUnderLimit(): boolean {
  const isTold = [...process.execArgv, process.env.NODE_OPTIONS].join().includes(CHECKED_ACCESS);
  if (freeAddressBytes() === Infinity || isTold || !process.allowedNodeEnvironmentFlags.has(CHECKED_ACCESS))
    return false;
  const { spawn } = require('node:child_process') as typeof import('node:child_process');
  // glibc would reserve 64 MB for each thread's allocations.
  const env = { MALLOC_ARENA_MAX: '2', ...process.env };
  // The descriptors beyond the first three are those of <(…) on the command line.
  const stdio: ('inherit' | 'ignore' | number)[] = ['inherit', 'inherit', 'inherit'];
  for (const [, number] of process.argv.join(' ').matchAll(/\/(?:dev|proc\/self)\/fd\/(\d+)/g)) {
    while (stdio.length < Number(number)) stdio.push('ignore');
    stdio[Number(number)] = Number(number);
  }
  const child = spawn(process.execPath, [CHECKED_ACCESS, ...process.execArgv, ...process.argv.slice(1)], {
    stdio,
    env,
  });
  // A terminal sends Ctrl-C to both processes by itself.
  process.on('SIGINT', () => process.stdin.isTTY || child.kill('SIGINT'));
  for (const signal of ['SIGTERM', 'SIGHUP'] as const) process.on(signal, () => child.kill(signal));
  child.on('exit', (status, signal) => {
    if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
    process.exitCode = status ?? 1;
  });
  return true;
}
