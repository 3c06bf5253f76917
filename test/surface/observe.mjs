// What a script can rely on: commands, flags and their choices, output names, columns and JSON keys.
// `node test/surface/observe.mjs PEAS.cjs > test/surface/VERSION.json` records it for the build of a release.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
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

/** A project's steps as JSON, its files, and the columns of the tables that no tool writes. */
function observeProject({ lists, columns }, peas, folder) {
  const data = '{ input: ../samples/simulated/four-pops.vcf.gz, pops: ../samples/simulated/four-pops.pops.tsv }';
  const analyses = '{ stats: { bootstrap: 10 }, pop-dist: { bootstrap: 10, permutations: 19 }, pca: {} }';
  mkdirSync(join(folder, 'project'));
  const text = `version: 1\nseed: 1\ndata: ${data}\nanalyses: ${analyses}\nrobustness: { maf: [0.1] }\n`;
  writeFileSync(join(folder, 'project/peas.yaml'), text);
  for (const name of ['run', 'status'])
    lists[`JSON keys of ${name}`] = unique(keyPaths(JSON.parse(peas(name, 'project', '--json'))));
  const files = readdirSync(join(folder, 'project/results'), { recursive: true }).filter(
    (name) => !name.startsWith('.'),
  );
  lists['outputs of run'] = unique(files);
  for (const name of files.filter((each) => /^(data|robustness)\/.*\.tsv$/.test(each)))
    columns[name] = readFileSync(join(folder, 'project/results', name), 'utf8').split('\n', 1)[0];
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
    if (commands.includes('init')) observeProject(surface, peas, folder);
    return surface;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  console.log(JSON.stringify(observeSurface(resolve(process.argv[2])), null, 1));
}
