import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { needs } from './support/programs.ts';
import { ROOT, workspace } from './support/workspace.ts';

const MINUTES = 60_000;

/** A copy to pack or commit, since building in the checkout would rewrite dist/ under the other tests. */
function copyOfProject(space, ...names) {
  for (const name of ['package.json', 'LICENSE', 'README.md', 'CITATION.cff', 'samples', 'docs', ...names]) {
    cpSync(join(ROOT, name), space.path(`project/${name}`), { recursive: true });
  }
  return space.path('project');
}

function expectWorkingInstall(space, folder) {
  const { stdout } = space.peer(space.path(`${folder}/node_modules/.bin/peas`), ['demo', '--verbose']);
  expect(stdout).toMatch(/CEU\s+YRI\s+0\.1246[\s\S]*Tree of individuals/);
  space.peer(space.path(`${folder}/node_modules/.bin/peas`), [
    ...['plot', 'peas-demo/hapmap.study.run.json', '--figure', 'asd.tree', '--format', 'pdf,png'],
  ]);
  expect(['pdf', 'png'].map((format) => space.read(`peas-plot.asd.tree.${format}`).slice(1, 4))).toEqual([
    'PDF',
    'PNG',
  ]);
  const installed = space.path(`${folder}/node_modules/peas-workbench`);
  const sample = join(installed, 'samples/simulated/four-pops.vcf.gz');
  space.peer(join(installed, 'dist/peas.cjs'), ['ind-dist', sample, '--threads', 3, '--bootstrap', 4]);
  expect(space.read('peas-ind-dist.asd.nwk')).toMatch(/\)\d+:/);
  const workbench = `import('${pathToFileURL(join(installed, 'dist/ui.mjs'))}').then((ui) => console.log(typeof ui.startWorkbench))`;
  expect(space.peer(process.execPath, ['-e', workbench]).stdout).toBe('function\n');
  expect(space.list(`${folder}/node_modules`).filter((name) => !name.startsWith('.'))).toEqual(['peas-workbench']);
  expect(existsSync(join(installed, 'dist/THIRD-PARTY-NOTICES.txt'))).toBe(true);
}

test('the tarball installs and runs without network, scripts or other packages', () => {
  const space = workspace();
  const project = copyOfProject(space, 'dist');
  // npm before 11 runs "prepare" when it packs, whatever it is told.
  const manifest = JSON.parse(space.read('project/package.json'));
  space.write(
    'project/package.json',
    JSON.stringify({ ...manifest, scripts: { ...manifest.scripts, prepare: undefined } }),
  );
  const [{ filename }] = JSON.parse(space.peer('npm', ['pack', '--json', project]).stdout);
  expect(Object.keys(manifest.scripts).filter((name) => /install/.test(name))).toEqual([]);
  space.write('user/package.json', '{}');
  const offline = ['--offline', '--ignore-scripts', '--cache', space.path('empty-cache')];
  space.peer('npm', ['install', ...offline, space.path(filename)], { cwd: space.path('user') });
  expectWorkingInstall(space, 'user');
});

test('a git URL installs, building itself on the way', { timeout: 5 * MINUTES }, (context) => {
  needs(context, 'git');
  const space = workspace();
  const project = copyOfProject(space, 'package-lock.json', '.npmrc', '.gitignore', 'tsconfig.json', 'scripts', 'src');
  const git = (...words) =>
    space.peer('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.org', ...words], { cwd: project });
  git('init');
  git('add', '.');
  git('commit', '--no-gpg-sign', '-m', 'Copy');
  space.write('user/package.json', '{}');
  space.peer('npm', ['install', '--prefer-offline', `git+${pathToFileURL(project)}`], { cwd: space.path('user') });
  expectWorkingInstall(space, 'user');
});
