// node scripts/build-bytecode.mjs dist/cli.js: stores the command line's bytecode beside it, as src/main.ts loads it.
// V8 compiles a function only when it is called, so a few small runs come first.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Script } from 'node:vm';

const RUNS = [
  'simulate --samples 40 --snps 500 --populations 3 --to bed --out in',
  'filter in.bed --maf 0.05 --out out',
  'stats in.bed --out out',
  'pop-dist in.bed --pops in.pops.tsv --out out',
];

const filename = resolve(process.argv[2]);
const script = new Script(readFileSync(filename, 'utf8'), { filename });
const { start } = script.runInThisContext()(createRequire(filename), filename);
const [home, folder] = [process.cwd(), mkdtempSync(join(tmpdir(), 'peas-build-'))];
try {
  process.chdir(folder);
  for (const run of RUNS) await start([...run.split(' '), '--threads', '1', '--seed', '1']);
} finally {
  process.chdir(home);
  rmSync(folder, { recursive: true });
}
writeFileSync(`${filename}.${process.version}-${process.platform}-${process.arch}`, script.createCachedData());
// A run that failed has left less compiled, which costs only time. The tests say why.
process.exitCode = 0;
