/** Each tool that writes meets each fault, with the results of an earlier run under its prefix. */
import { chmodSync, linkSync, readdirSync, rmSync, symlinkSync, truncateSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { allTools } from '../../src/framework/registry.ts';
import { commandWords } from '../../src/framework/request.ts';
import { runTool } from '../../src/framework/run.ts';
import { contentsOf, copySample, pausePoint, RECORDS, startPeas } from '../support/faults.ts';
import { workspace } from '../support/workspace.ts';

/** What a tool needs beyond its input. One that is not listed runs with its defaults. */
const VALUES = {
  ancestry: { k: '2', starts: 2, cv: 0, region: '1:1-500k' },
  convert: { to: 'vcf' },
  export: { to: 'eigenstrat' },
  gea: { env: ['lat'], method: ['rda'], permutations: 9 },
  'haplo-share': { windowKb: [50] },
  ld: { maxKb: 20 },
  map: { colorBy: 'heterozygosity' },
  outliers: { axes: 2, noPrune: true },
  sample: { count: 500 },
  simulate: { samples: 100, snps: 9000, chromosomes: 3 },
  split: { by: 'chr' },
  study: { bootstrap: 2 },
};
const NEED_TWO_INPUTS = ['merge', 'shared'];

function matrixOf(size) {
  const names = Array.from({ length: size }, (_, tip) => `t${tip}`);
  const rows = names.map((name, a) => [name, ...names.map((_, b) => Math.abs(a - b) + (a === b ? 0 : 9))].join(' '));
  return `${size}\n${rows.join('\n')}\n`;
}

async function requestFor(tool, space) {
  const values = { ...VALUES[tool.name], out: space.path('out/run'), force: true, seed: 1, threads: 1 };
  if (tool.input === 'none') return { tool: tool.name, inputs: [], values };
  if (tool.input === 'matrix') {
    const bootFile = space.path(space.write('boot.phy', matrixOf(40).repeat(8)));
    return {
      tool: tool.name,
      inputs: [space.path(space.write('in.phy', matrixOf(40)))],
      values: { ...values, bootFile },
    };
  }
  if (tool.input === 'record') {
    const inputs = [space.path(space.write('in.phy', matrixOf(40)))];
    await runTool({ tool: 'tree', inputs, values: { out: space.path('in') } });
    return { tool: tool.name, inputs: [space.path('in.tree.run.json')], values };
  }
  copySample(space);
  if (['mantel', 'map', 'gea'].includes(tool.name)) {
    const rows = space
      .table('pops.tsv')
      .map(({ sample, pop }) => `${sample} ${pop} ${pop.at(-1)} ${pop.at(-1) ** 2}\n`);
    space.write('pops.tsv', `sample pop lat lon\n${rows.join('')}`);
  }
  const second = NEED_TWO_INPUTS.includes(tool.name) ? [space.write('second.vcf.gz', space.bytes('in.vcf.gz'))] : [];
  const pops = second.length > 0 ? undefined : space.path('pops.tsv');
  return { tool: tool.name, inputs: ['in.vcf.gz', ...second].map(space.path), values: { ...values, pops } };
}

async function afterEarlierRun(tool) {
  const space = workspace();
  const request = await requestFor(tool, space);
  const { files } = await runTool(request);
  const earlier = contentsOf(space, 'out');
  const changed = (values) => ({ ...request, values: { ...request.values, ...values } });
  return {
    space,
    request,
    files,
    changed,
    start: (options, values) => startPeas(space, commandWords(tool, changed(values)), options),
    expectUntouched() {
      expect(contentsOf(space, 'out')).toEqual(earlier);
      expect(readdirSync(space.env.TMPDIR)).toEqual([]);
    },
  };
}

function expectOneMessage({ status, stderr }, expectedStatus, message) {
  const errors = stderr.split('\n').filter((line) => line !== '' && !/^Warning: |: \d+%/.test(line));
  expect({ status, errors }).toEqual({ status: expectedStatus, errors: [expect.stringMatching(message)] });
}

const writers = (await allTools()).filter(({ outputs }) => outputs.length > 0).map((tool) => [tool.name, tool]);

test.for(writers)('%s leaves the earlier results when it is stopped or cannot write', async ([, tool]) => {
  const { space, start, expectUntouched } = await afterEarlierRun(tool);
  for (const signal of ['SIGINT', 'SIGTERM']) {
    expectOneMessage(
      await start({ fault: `signal:${signal}` }).ended,
      130,
      /^peas: Interrupted. Nothing was written.$/,
    );
    expectUntouched();
  }

  // No file may grow past 512 bytes: the same failed write as on a full disk, without needing root.
  const wrapper = ['sh', '-c', 'ulimit -f 1; exec "$@"', 'sh'];
  expectOneMessage(await start({ wrapper }).ended, 1, /^peas: .+: the file would be larger than this system allows/);
  expectUntouched();

  // Drawing a record's figures starts no worker.
  if (tool.input !== 'record') {
    expectOneMessage(await start({ fault: 'worker' }, { threads: 3 }).ended, 1, /^peas: A worker thread died/);
    expectUntouched();
  }

  chmodSync(space.path('..'), 0o755);
  chmodSync(space.path('out'), 0o555);
  onTestFinished(() => chmodSync(space.path('out'), 0o755));
  expectOneMessage(await start({ fault: 'unprivileged' }).ended, 1, /^peas: .*\/out: permission denied/);
  expectUntouched();
});

test.for(writers)(
  '%s leaves no half file when killed, and the next run clears up and is not disturbed',
  async ([, tool]) => {
    const { space, request, start } = await afterEarlierRun(tool);
    const [all, results] = [contentsOf(space, 'out'), contentsOf(space, 'out', RECORDS)];
    expect((await start({ fault: 'signal:SIGKILL' }).ended).signal).toBe('SIGKILL');
    expect(contentsOf(space, 'out', /^\./)).toEqual(all);
    expect(space.list('out').length).toBe(Object.keys(all).length + 1);

    // The next run has a second one started on its prefix, and nobody reading what it prints.
    const pause = pausePoint(space);
    const { child, ended } = start({ fault: pause.fault });
    child.stdout.destroy();
    await pause.reached();
    await expect(runTool(request)).rejects.toThrow(`another run (process ${child.pid}) is writing this`);
    pause.release();
    expect(await ended).toMatchObject({ status: 0, stderr: expect.not.stringContaining('peas:') });
    expect(contentsOf(space, 'out', RECORDS)).toEqual(results);
    expect(contentsOf(space, 'out')).not.toEqual(all);
    expect(readdirSync(space.env.TMPDIR)).toEqual([]);
  },
);

const readers = writers.filter(([, tool]) => tool.input !== 'none');

test.for(readers)('%s never replaces its input, and refuses one that changes or is cut off', async ([, tool]) => {
  const { space, request, files, changed, start, expectUntouched } = await afterEarlierRun(tool);
  const [input] = request.inputs;
  const original = space.bytes(input);
  const output = files[0].path.replace('/out/run', '/linked');
  for (const link of [symlinkSync, linkSync]) {
    link(input, output);
    await expect(runTool(changed({ out: space.path('linked') }))).rejects.toThrow('this output would replace an input');
    expect(space.bytes(input).equals(original)).toBe(true);
    rmSync(output);
    expect(space.list().filter((name) => /^\.|^linked/.test(name))).toEqual([]);
  }

  expectOneMessage(
    await start({ fault: `append:${input}` }).ended,
    1,
    /^peas: .*\/in\.\S+: the file changed during the run/,
  );
  expectUntouched();

  truncateSync(input, Math.floor(original.length / 2));
  await expect(runTool(request)).rejects.toMatchObject({ failure: { kind: 'data', file: input } });
  expectUntouched();
});
