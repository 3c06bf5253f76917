// Compiles every AssemblyScript kernel into one WebAssembly module.
import { createHash } from 'node:crypto';
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';

const OPTIONS = ['-O3', '--runtime', 'stub', '--noAssert', '--enable', 'simd', '--use', 'abort='];

/** Of two kernels with one name, the compiler would silently export only one. */
function checkExportsDiffer(sources) {
  const names = sources.flatMap((source) => source.match(/(?<=^export function )\w+/gm) ?? []);
  const repeated = names.find((name, index) => names.indexOf(name) !== index);
  if (repeated) throw new Error(`Two kernels are named ${repeated}. Rename one.`);
}

export async function buildKernels(root, target) {
  const folder = join(root, 'src');
  const names = readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.as.ts'))
    .sort();
  const hash = createHash('sha256').update(OPTIONS.join(' '));
  for (const name of names) hash.update(name).update(readFileSync(join(folder, name)));

  // The compiler takes seconds, so its output is kept under the hash of its input.
  mkdirSync(join(root, '.cache'), { recursive: true });
  const compiled = join(root, '.cache', `kernels-${hash.digest('hex').slice(0, 16)}.wasm`);
  if (!existsSync(compiled)) {
    const { main } = await import('assemblyscript/asc');
    const partial = `${compiled}.${process.pid}`;
    // Any other .as.ts file is a library of the kernels and exports nothing to JavaScript.
    const entries = names.filter((name) => name.endsWith('kernel.as.ts'));
    checkExportsDiffer(entries.map((name) => readFileSync(join(folder, name), 'utf8')));
    const { error, stderr } = await main([...entries, '--baseDir', folder, '--outFile', partial, ...OPTIONS]);
    if (error) throw new Error(`The kernels did not compile:\n${stderr}`);
    renameSync(partial, compiled);
  }
  copyFileSync(compiled, target);
}
