// What a script can rely on: commands, flags and their choices, output names, columns and JSON keys.
// `node test/surface/observe.mjs PEAS.cjs > test/surface/VERSION.json` records it for the build of a release.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { RUNS } from './runs.mjs';

const SAMPLES = fileURLToPath(new URL('../../samples', import.meta.url));
const unique = (items) => [...new Set(items)].sort();

/** Such as `pairs[].pop1`. */
function keyPaths(value, path = '') {
  if (Array.isArray(value)) return value.flatMap((item) => keyPaths(item, `${path}[]`));
  if (value === null || typeof value !== 'object') return [];
  return Object.entries(value).flatMap(([key, item]) => [`${path}.${key}`, ...keyPaths(item, `${path}.${key}`)]);
}

/** Each flag, and each flag with each of its choices. */
function flagsIn(help) {
  return help
    .split(/\n(?= {2}-)/)
    .slice(1)
    .flatMap((entry) => {
      const [flag] = entry.match(/--[\w-]+/);
      const choices = entry.replace(/\s+/g, ' ').match(/(?:One|Any) of (.+?)\.(?: |$)/)?.[1];
      return [flag, ...(choices?.split(', ') ?? []).map((choice) => `${flag} ${choice}`)];
    });
}

export function observeSurface(program) {
  const folder = mkdtempSync(join(tmpdir(), 'peas-surface-'));
  const env = { ...process.env, XDG_STATE_HOME: join(folder, 'state'), XDG_CACHE_HOME: join(folder, 'cache') };
  const options = { cwd: folder, env, encoding: 'utf8', stdio: 'pipe' };
  const peas = (...words) => execFileSync(process.execPath, [program, ...words], options);
  const read = (name) => readFileSync(join(folder, name), 'utf8');
  const surface = { lists: {}, columns: {} };
  try {
    symlinkSync(SAMPLES, join(folder, 'samples'));
    const help = peas('--help');
    const commands = [...help.matchAll(/^ {2}(?!peas )([a-z][\w-]*) [[<]/gm)].map(([, name]) => name);
    surface.lists.commands = unique(commands);
    surface.lists['flags of peas'] = unique(flagsIn(help));
    for (const name of commands) surface.lists[`flags of ${name}`] = unique(flagsIn(peas(name, '--help')));

    for (const [prefix, command] of Object.entries(RUNS)) {
      const printed = JSON.parse(peas(...command.split(' '), '--out', prefix, '--threads', '1', '--json'));
      surface.lists[`JSON keys of ${prefix}`] = unique(keyPaths(printed));
      surface.lists[`outputs of ${prefix}`] = unique(printed.outputs);
      for (const name of printed.outputs) {
        if (name.endsWith('.tsv')) surface.columns[name] = read(name).split('\n', 1)[0];
        if (name.endsWith('.json')) surface.lists[`keys of ${name}`] = unique(keyPaths(JSON.parse(read(name))));
      }
    }
    return surface;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  console.log(JSON.stringify(observeSurface(resolve(process.argv[2])), null, 1));
}
