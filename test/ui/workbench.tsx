import { copyFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { onTestFinished, vi } from 'vitest';
import { App, readSurroundings } from '../../src/ui/app.tsx';
import { CEU, ROOT, workspace, YRI } from '../support/workspace.ts';
import { show } from './harness.tsx';

/** A workspace that holds the bundled samples. */
export function sampleWorkspace() {
  const space = workspace();
  copyFileSync(CEU, space.path('CEU.txt'));
  copyFileSync(YRI, space.path('YRI.txt'));
  const simulated = join(ROOT, 'samples/simulated');
  for (const name of readdirSync(simulated).filter((each) => /^four-pops.(vcf\.gz|pops\.tsv)/.test(each))) {
    copyFileSync(join(simulated, name), space.path(name));
  }
  return space;
}

/**
 * Writes herd.vcf and herd.pops.tsv: the simulated sample with a second copy of a sample of the first population,
 * named `twin`, and with a sample of the second labelled as the last population. Returns those names.
 */
export function plantFaults(space) {
  const [, ...labels] = space
    .read('four-pops.pops.tsv')
    .trimEnd()
    .split('\n')
    .map((row) => row.split('\t'));
  const [[stray, home], [, wrong], [original, copied]] = [labels[40], labels.at(-1), labels[10]];
  const rows = gunzipSync(space.bytes('four-pops.vcf.gz')).toString().trimEnd().split('\n');
  const copy = (row) => (row.startsWith('#CHROM') ? 'twin' : row.split('\t')[9 + 10]);
  space.write('herd.vcf', rows.map((row) => (row.startsWith('##') ? `${row}\n` : `${row}\t${copy(row)}\n`)).join(''));
  const table = [['sample', 'pop'], ...labels.with(40, [stray, wrong]), ['twin', copied]];
  space.write('herd.pops.tsv', table.map((row) => `${row.join('\t')}\n`).join(''));
  return { stray, home, wrong, original };
}

/** Makes a workspace with the samples this process's folder, home and state. */
export function enterWorkspace() {
  const space = sampleWorkspace();
  for (const name of ['XDG_STATE_HOME', 'XDG_CACHE_HOME', 'TMPDIR']) vi.stubEnv(name, space.env[name]);
  vi.stubEnv('HOME', space.dir);
  process.chdir(space.dir);
  onTestFinished(() => {
    process.chdir(ROOT);
    vi.unstubAllEnvs();
  });
  return space;
}

/** The whole workbench, drawn by ink-testing-library. */
export async function openWorkbench({
  files = [],
  project = undefined,
  demo = false,
  slurm = false,
  ...terminal
} = {}) {
  const onQuit = vi.fn();
  const app = <App {...(await readSurroundings())} {...{ files, project, demo, slurm, onQuit }} />;
  const screen = show(app, { ...terminal, hints: false });
  return {
    ...screen,
    onQuit,
    /** The screen as one line, for text that wraps. */
    flat: () => screen.text().replace(/\s+/g, ' '),
    /** Finds an entry of the home screen and opens it. */
    open: (query) => screen.press('/', query, 'enter'),
    /** Waits for each text in turn, and answers it with Enter. */
    async accept(...texts) {
      for (const text of texts) {
        await screen.see(text);
        await screen.press('enter');
      }
    },
  };
}
