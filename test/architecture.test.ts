import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join, normalize } from 'node:path';
import { expect, test } from 'vitest';
import { allTools, TOOL_NAMES } from '../src/framework/registry.ts';
import { allParameters } from '../src/framework/tool.ts';
import { taskNamed } from '../src/jobs/registry.ts';
import { ROOT } from './support/workspace.ts';

const MAY_IMPORT = {
  core: [],
  figures: ['core'],
  jobs: ['core'],
  framework: ['core', 'figures', 'jobs'],
  steps: ['core', 'figures', 'jobs', 'framework'],
  tools: ['core', 'figures', 'jobs', 'framework', 'steps'],
  project: ['core', 'figures', 'jobs', 'framework', 'steps', 'tools'],
  cli: ['core', 'figures', 'jobs', 'framework', 'steps', 'tools', 'project'],
  ui: ['core', 'figures', 'jobs', 'framework', 'steps', 'tools', 'project'],
};
/** Sizing a cluster job means opening its data. */
const MAY_OPEN_DATA = 'framework/background/slurm/plan.ts';

const files = readdirSync(join(ROOT, 'src'), { recursive: true }).filter((file) => /\/.*\.tsx?$/.test(file));
const imports = files.flatMap((file) =>
  [...readFileSync(join(ROOT, 'src', file), 'utf8').matchAll(/(?:from |import\()'([^']+)'/g)].map(([, target]) => ({
    file,
    layer: file.split('/')[0],
    target: target.startsWith('.') ? normalize(join(dirname(file), target)) : target,
    isOwn: target.startsWith('.') && !target.endsWith('package.json'),
  })),
);

test('imports point one way', () => {
  expect(imports.length).toBeGreaterThan(500);
  const upward = imports.filter(
    ({ layer, target, isOwn }) => isOwn && ![layer, ...MAY_IMPORT[layer]].includes(target.split('/')[0]),
  );
  expect(upward.filter(({ file, target }) => file !== MAY_OPEN_DATA || !target.startsWith('steps/input/'))).toEqual([]);
});

test('only study imports other tools', () => {
  const toolOf = (path) => /^tools\/([^/]+)/.exec(path)?.[1];
  const between = imports.filter(
    ({ file, target }) => toolOf(file) && toolOf(target) && toolOf(file) !== toolOf(target),
  );
  expect([...new Set(between.map(({ file }) => toolOf(file)))]).toEqual(['study']);
});

test('the workbench holds no science: it scans no genotypes, and reaches no method', () => {
  const science = /^(jobs\/data\/scan|core\/(matrices|linalg|resampling)\/)|[./](task|method|analyse)\.ts$/;
  const own = imports.filter(({ layer, isOwn }) => layer === 'ui' && isOwn);
  expect(own.length).toBeGreaterThan(300);
  expect(own.filter(({ target }) => science.test(target))).toEqual([]);
});

test('tasks, methods and kernels reach nothing above the jobs, so that workers stay small', () => {
  const reached = new Set(files.filter((file) => /[./](task|method|kernel)\.ts$/.test(file)));
  expect(reached.size).toBeGreaterThan(50);
  const upward = [];
  for (const from of reached) {
    for (const { file, target, isOwn } of imports.filter(({ file }) => file === from)) {
      if (isOwn && /^(framework|figures|cli|ui)\//.test(target)) upward.push(`${file} imports ${target}`);
      else if (isOwn) reached.add(target);
    }
  }
  expect(upward).toEqual([]);
});

test('only the workbench imports Ink, and the core starts no thread or process', () => {
  expect(imports.filter(({ layer, target }) => layer !== 'ui' && /^(ink|react)/.test(target))).toEqual([]);
  expect(
    imports.filter(({ layer, target }) => layer === 'core' && /^node:(worker_threads|child_process|tty)/.test(target)),
  ).toEqual([]);
});

test('each task and tool bears the name of its file, by which it is found', async () => {
  const tasks = files.filter((file) => file.endsWith('.task.ts')).map((file) => basename(file, '.task.ts'));
  expect(new Set(tasks).size).toBe(tasks.length);
  expect(await Promise.all(tasks.map(async (name) => (await taskNamed(name)).name))).toEqual(tasks);
  expect((await allTools()).map(({ name }) => name).sort()).toEqual(TOOL_NAMES.toSorted());
  expect(readdirSync(join(ROOT, 'src/tools')).sort()).toEqual(TOOL_NAMES.toSorted());
});

test('every definition fits the menu and the form', async () => {
  const tooLong = (await allTools()).flatMap((tool) => [
    ...(tool.title.length > 24 ? [tool.title] : []),
    ...(tool.purpose.length > 50 ? [tool.purpose] : []),
    ...Object.values(allParameters(tool))
      .map(({ label }) => label)
      .filter((label) => label.length > 28),
  ]);
  expect(tooLong).toEqual([]);
});
