import fs, { cpSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { expect, onTestFinished, test } from 'vitest';
import * as edit from '../../src/project/file/edit.ts';
import { POPULATIONS, resultsIn, runIn, statusIn, tinyProject } from '../support/projects.ts';
import { workspace } from '../support/workspace.ts';

const CHANGING = ['renameSync', 'writeFileSync', 'rmSync'];

/** Calls `act` before each call that changes a file of the results. */
function beforeChanges(act) {
  const originals = Object.fromEntries(CHANGING.map((name) => [name, fs[name]]));
  let isInside = false;
  for (const name of CHANGING) {
    fs[name] = (path, ...rest) => {
      if (isInside || !String(path).includes('results/')) return originals[name](path, ...rest);
      isInside = true;
      try {
        act();
        return originals[name](path, ...rest);
      } finally {
        isInside = false;
      }
    };
  }
  const restore = () => {
    Object.assign(fs, originals);
    syncBuiltinESMExports();
  };
  syncBuiltinESMExports();
  onTestFinished(restore);
  return restore;
}

/** A finished project whose file has changed since: new data, a step that goes, one that comes, and a colour. */
async function changed(space) {
  const folder = space.path('start');
  tinyProject(space, 'analyses: { stats: {}, pca: { axes: 2, snps: all } }\n', 'start');
  await runIn(folder);
  const [oldText, before] = [space.read('start/peas.yaml'), resultsIn(folder)];
  const look = edit.stylePopulation('West', { color: 'red' }, POPULATIONS);
  await edit.editProject(
    folder,
    edit.setFilters({ maf: 0.1 }),
    edit.removeAnalysis('stats'),
    edit.addAnalysis('kinship'),
    look,
  );
  cpSync(folder, space.path('whole'), { recursive: true });
  return { oldText, before };
}

async function expectNoLie(folder, expected) {
  const fresh = (await statusIn(folder)).steps.filter(({ state }) => state === 'fresh').map(({ name }) => name);
  const ofFresh = (results) =>
    Object.entries(results).filter(
      ([path]) => fresh.includes(path.split('/')[0]) && /^[^/]+\/[^/]+\.(tsv|bin)$/.test(path),
    );
  expect(ofFresh(resultsIn(folder))).toEqual(ofFresh(expected));
}

const STRIDE = Number(process.env.PEAS_FAULT_STRIDE ?? 7);

test('a kill at any moment leaves nothing stale looking fresh, and the next run finishes', async () => {
  const space = workspace();
  const { oldText, before } = await changed(space);
  // What a kill would leave is what is on the disk at that moment.
  const moments = [];
  let changes = 0;
  const restore = beforeChanges(() => {
    if (changes++ % STRIDE > 0) return;
    const copy = moments[moments.push(space.path(`killed-${changes}`)) - 1];
    cpSync(space.path('whole'), copy, { recursive: true });
    for (const path of fs.readdirSync(copy, { recursive: true }).filter((each) => /\.peas-part-[^/]*$/.test(each)))
      fs.renameSync(`${copy}/${path}`, `${copy}/${path.replace(/-\d+(-\w+)$/, '-1$1')}`);
  });
  await runIn(space.path('whole'));
  restore();
  const after = resultsIn(space.path('whole'));
  expect(changes).toBeGreaterThan(40);
  for (const [index, folder] of moments.entries()) {
    await expectNoLie(folder, after);
    const undoes = index % 2 === 1;
    if (undoes) space.write(`${folder}/peas.yaml`, oldText);
    if (undoes) await expectNoLie(folder, before);
    const { failures, warnings } = await runIn(folder);
    expect([failures, warnings]).toEqual([[], []]);
    expect(resultsIn(folder, /\.(log|run\.json)$|^\.peas\//)).toEqual(undoes ? before : after);
  }
});

test('a disk that fills at any moment fails the run, and the next one finishes', async () => {
  const space = workspace();
  await changed(space);
  await runIn(space.path('whole'));
  const after = resultsIn(space.path('whole'));
  for (let room = 1; room < 50; room += 2 * STRIDE - 1) {
    const folder = space.path(`full-${room}`);
    cpSync(space.path('start'), folder, { recursive: true });
    let changes = 0;
    const restore = beforeChanges(() => {
      if (++changes >= room) throw Object.assign(new Error('ENOSPC'), { code: 'ENOSPC', syscall: 'write' });
    });
    const problems = await runIn(folder).then(
      ({ failures }) => failures,
      (error) => [error.failure],
    );
    restore();
    expect(problems[0].problem).toMatch(/disk is full|could not be put in place/);
    await expectNoLie(folder, after);
    // This process lives on, so what it could not tidy away does not count as abandoned.
    for (const path of fs
      .readdirSync(folder, { recursive: true })
      .filter((each) => /(\.peas-part-|_run-)[^/]*$/.test(each)))
      fs.renameSync(`${folder}/${path}`, `${folder}/${path.replace(/-\d+(-\w+)$/, '-1$1')}`);
    expect((await runIn(folder)).failures).toEqual([]);
    expect(resultsIn(folder)).toEqual(after);
  }
});
