// Runs commands in the benchmark's folder and measures the whole process with GNU time.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { median } from 'd3-array';

export const FOLDER = process.env.PEAS_BENCH_DIR ?? fileURLToPath(new URL('data', import.meta.url));
/** Outputs go to a folder of this process, so that several benchmarks can share the inputs. */
export const OUT = `out-${process.pid}`;
export const [OURS, PEER] = [`${OUT}/ours`, `${OUT}/peer`];
export const THREADS = 2;
export const PEAS = fileURLToPath(new URL('../dist/peas.cjs', import.meta.url));

// Debian's plink2 is a shell script that may choose a slower build.
const PLINK2_AVX2 = '/usr/lib/plink2/plink2-avx2';
// Node would parse these certificates at every start, and nothing here uses the network.
const { NODE_EXTRA_CA_CERTS: _, ...ENVIRONMENT } = process.env;

const words = (text) => text.split(' ');

export const peas = (text, threads = THREADS) => [
  process.execPath,
  PEAS,
  ...words(text),
  '--threads',
  threads,
  '--seed',
  1,
  '--force',
];
export const plink1 = (text) => ['plink1.9', ...words(text), '--threads', THREADS];
export const plink2 = (text) => [
  existsSync(PLINK2_AVX2) ? PLINK2_AVX2 : 'plink2',
  ...words(text),
  '--threads',
  THREADS,
];
export const shell = (script) => ['bash', '-ec', script];

/** Throws if the command fails, unless it is `mayFail`. */
export function measure(command, { mayFail = false } = {}) {
  mkdirSync(join(FOLDER, OUT), { recursive: true });
  const usage = join(FOLDER, OUT, 'usage.txt');
  const started = process.hrtime.bigint();
  const { status, stderr, error } = spawnSync('time', ['-f', '%M %U %S', '-o', usage, ...command.map(String)], {
    cwd: FOLDER,
    env: ENVIRONMENT,
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const seconds = Number(process.hrtime.bigint() - started) / 1e9;
  if (error) throw new Error(`The benchmark needs GNU time (Debian package "time"): ${error.message}`);
  if (status !== 0 && !mayFail) throw new Error(`${command.join(' ')} failed:\n${stderr}`);
  const [kilobytes, user, system] = words(readFileSync(usage, 'utf8').trim().split('\n').at(-1)).map(Number);
  return { seconds, megabytes: kilobytes / 1024, cpuSeconds: user + system, status, stderr: String(stderr) };
}

/** Removes outputs whose names start with `start`. Replacing a large file costs more than writing a new one. */
export function clearOutputs(start = '') {
  const folder = join(FOLDER, OUT);
  if (!existsSync(folder)) return;
  for (const name of readdirSync(folder)) if (name.startsWith(start)) rmSync(join(folder, name), { recursive: true });
}

/** Our command with its outputs under another key, for a second run beside the first. */
export const keyed = (command, key) => command.map((word) => (word === OURS ? `${OUT}/${key}` : word));

/** Runs the commands in turns; the outputs of each start with its key. Gives the median time and the highest memory. */
export function inTurns(commands, rounds) {
  const runs = Object.fromEntries(Object.keys(commands).map((key) => [key, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [key, command] of Object.entries(commands)) {
      clearOutputs(key);
      runs[key].push(measure(command));
    }
  }
  const summary = (each) => ({
    seconds: median(each, (run) => run.seconds),
    cpuSeconds: median(each, (run) => run.cpuSeconds),
    megabytes: Math.max(...each.map((run) => run.megabytes)),
  });
  return Object.fromEntries(Object.entries(runs).map(([key, each]) => [key, summary(each)]));
}
