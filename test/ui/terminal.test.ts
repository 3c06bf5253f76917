import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { contentsOf, PATIENTLY, pausePoint, RECORDS, withFault } from '../support/faults.ts';
import { needs } from '../support/programs.ts';
import { inTerminal } from './tmux.ts';
import { plantFaults, sampleWorkspace } from './workbench.tsx';

const BOTH = ['CEU.txt', 'YRI.txt'];

function start(context, words, options) {
  needs(context, 'tmux');
  const space = sampleWorkspace();
  return { space, terminal: inTerminal(space, words, options) };
}

/** From a wizard's review: saves the script, runs the wizard, and sees that the script writes the same file. */
async function finishAndRepeat(space, terminal, prefix, ending) {
  await terminal.see('Review');
  terminal.press('s');
  await terminal.accept('Saved. Run it with: sh');
  await terminal.see('[Summary]');
  const written = space.read(prefix + ending);
  rmSync(space.path(prefix + ending));
  space.peer(space.path(`${prefix}.sh`), ['--force'], { cwd: '/' });
  expect(space.read(prefix + ending)).toBe(written);
  return written;
}

test('in the demo, Enter alone reaches FST and a tree of individuals, and quitting restores the terminal', async (context) => {
  const { terminal } = start(context, ['demo']);
  await terminal.accept('Step 1 of 5', 'Step 2 of 5', 'Keeps 603 of 603', 'Step 4 of 5', 'Review', /fst.*0\.1246/s);
  await terminal.see(/Tree of individuals.*CEU.*YRI/s);
  terminal.press('q');
  await terminal.see(/^earlier\nYour results.*\n {2}peas peas-demo\/hapmap.study.run.json\nended 0\nrestored\n/);
  expect(terminal.ask('#{alternate_on} #{cursor_flag} #{wrap_flag}')).toBe('0 1 1');
});

test('the tree wizard runs from no data to a tree, through resizing', async (context) => {
  const { space, terminal } = start(context, []);
  await terminal.see('Home');
  terminal.press('Down', 'Enter');
  await terminal.see('Which genotype files?');
  terminal.send('four-pops.v\t\r');
  await terminal.accept('Is this your data?', '120 of 120 samples matched, in 4 populations');
  await terminal.see('Keeps');
  terminal.resize(50, 12);
  await terminal.see('too small: 50x12');
  terminal.resize(200, 50);
  await terminal.see(/Step 3 of 5.*─{198}\n.*\? help\n$/s);
  terminal.resize(60, 16);
  await terminal.see(/^ PEAS.*Step 3 of 5.*Keeps.*\n ─{58}\n.*\? help\n$/s);
  terminal.resize(80, 24);
  await terminal.accept(/\n ─{78}\n/, 'Step 4 of 5');
  expect(await finishAndRepeat(space, terminal, 'peas-results/four-pops-study/four-pops', '.fst.nwk')).toMatch(
    /\)\d+:/,
  );
  expect(terminal.received()).not.toContain('\x1b[3J');
});

test('the combining wizard runs on keys that arrive in one burst', async (context) => {
  const { space, terminal } = start(context, []);
  await terminal.see('Home');
  terminal.send('jjj\x1b[A\rCEU.txt YRX\x7fI.txt\r');
  await terminal.accept('Together  180 samples', '180 of 180', 'Step 3 of 6', '603 of 603 loci stay');
  await terminal.see('Step 5 of 6');
  terminal.send('\x1b[D\x1bOD\r');
  const vcf = await finishAndRepeat(space, terminal, 'peas-results/CEU+1-merge/CEU+1', '.vcf');
  expect(vcf.match(/^#CHROM.*/m)[0].split('\t')).toHaveLength(9 + 180);
});

test('the preparing wizard runs in an ASCII locale without colour', async (context) => {
  const { space, terminal } = start(context, BOTH, { env: { LC_ALL: 'C', NO_COLOR: '1' } });
  await terminal.see('Home');
  terminal.press('Down', 'Down', 'Down', 'Enter');
  await terminal.accept('Step 1 of 8', '180 of 180', '> STRUCTURE', /#.*Keeps/s, '> Prune by LD', 'Step 6', 'Step 7');
  await finishAndRepeat(space, terminal, 'peas-results/CEU+1-for-structure/CEU+1', '.str');
  expect(space.read('peas-results/CEU+1-for-structure/CEU+1.mainparams')).toMatch(/NUMINDS\s+180/);
  expect(terminal.received()).toMatch(/^\p{ASCII}+$/u);
  expect(terminal.received()).not.toMatch(/\[(3[0-8]|9\d)[;m]/);
});

test('the comparing wizard runs with an arrow that arrives in halves', async (context) => {
  const { space, terminal } = start(context, ['four-pops.vcf.gz']);
  await terminal.see('Home');
  terminal.press('k', 'Home', 'j', 'j', 'j', 'j', 'Enter');
  await terminal.accept('Step 1 of', '120 of 120', '[x] pop4');
  await terminal.see('› Linkage disequilibrium');
  terminal.send('\x1b[');
  terminal.send('B');
  await terminal.accept('› Haplotype sharing', 'Window sizes');
  expect(
    await finishAndRepeat(space, terminal, 'peas-results/four-pops-haplo-share/four-pops', '.sharing-pairs.tsv'),
  ).toContain('pop1\tpop2');
  expect(terminal.received()).toContain('\x1b[38;5;');
});

test('a key redraws only the lines that it changes', async (context) => {
  const { terminal } = start(context, []);
  await terminal.see(/› Start a project.*\? help/s);
  await expect.poll(terminal.received, PATIENTLY).toContain('help');
  const before = terminal.received().length;
  terminal.press('Down');
  await expect.poll(() => terminal.received().slice(before), PATIENTLY).toContain('From genotypes');
  expect(
    terminal
      .received()
      .slice(before)
      .match(/\[\d+H/g),
  ).toEqual(['[4H', '[5H']);
});

test('a running job is cancelled from its screen, and leaves nothing', async (context) => {
  const { space, terminal } = start(context, []);
  onTestFinished(() => void space.attempt('jobs', 'cancel', '1'));
  await terminal.see('Home');
  terminal.send('/simulate\r200\x1b[B2000000000\r');
  await terminal.see('so far');
  terminal.press('c');
  await terminal.accept('Cancel job 1?');
  await terminal.see('Cancelled. Nothing was written.');
  expect(space.exists('peas-results/simulate') ? space.list('peas-results/simulate') : []).toEqual([]);
});

test('a job outlives its terminal, and the next login shows its results', async (context) => {
  needs(context, 'tmux', 'ps');
  const space = sampleWorkspace();
  const pause = pausePoint(space);
  const { FAULT, NODE_OPTIONS } = withFault(space, pause.fault);
  const terminal = inTerminal(space, BOTH, { env: { FAULT, NODE_OPTIONS } });
  await terminal.see('Home');
  terminal.send('/ind-dist\r\r');
  await pause.reached();
  await terminal.see('so far');
  const session = terminal.ask('#{pane_pid}');
  terminal.close();
  const left = () => spawnSync('ps', ['-o', 'stat=', '-s', session], { encoding: 'utf8' }).stdout;
  await expect.poll(left, PATIENTLY).not.toMatch(/^[^Z\n]/m);
  expect(space.exists('peas-results/CEU+1-ind-dist/CEU+1.asd.nwk')).toBe(false);

  const next = inTerminal(space);
  await next.see('› ind-dist: running');
  pause.release();
  await next.accept('› ind-dist: done');
  await next.see('[Summary]');
  expect(space.read('peas-results/CEU+1-ind-dist/CEU+1.asd.nwk')).toContain('NA06985');
});

test('a duplicate and a mislabelled sample are found and mended, and the shown command repeats the new run', async (context) => {
  needs(context, 'tmux');
  const space = sampleWorkspace();
  const { stray, home, wrong, original } = plantFaults(space);
  const own = contentsOf(space, '.');
  const terminal = inTerminal(space, ['herd.vcf']);
  await terminal.see('Home');
  terminal.press('Down', 'Enter');
  await terminal.accept('Step 1 of 5', '121 of 121', 'Step 3 of 5', 'Step 4 of 5', 'Review');
  await terminal.see('[Summary]');
  await terminal.see('S samples');
  terminal.press('S');
  await terminal.see(
    new RegExp(`3 flagged.*› +${original} .*twin +duplicate.*twin .*duplicate.*${stray} +${wrong} .*label`, 's'),
  );
  terminal.press('Down', 'x', 'Down');
  await terminal.see(`${stray} is labelled ${wrong}, but lies among ${home}.`);
  terminal.press('p');
  await terminal.accept(`› ${home}`);
  await terminal.see('120 of 121 samples · 4 pops\n');
  terminal.press('r');
  await terminal.see(/120 of 121 samples.*\[Summary\]/s);
  terminal.press('End');
  await terminal.see('herd-study-2/herd --seed');

  const folder = 'peas-results/herd-study-2';
  expect(space.table(`${folder}/herd.diversity.tsv`).map(({ pop, samples }) => `${pop} ${samples}`)).toEqual([
    'pop1 30',
    'pop2 30',
    'pop3 30',
    'pop4 30',
  ]);
  const command = terminal
    .text()
    .match(/To repeat +peas (.*--seed\s+\d+)/s)[1]
    .split(/\s+/);
  expect(command.join(' ')).toContain(
    '--pops peas-results/herd-samples/pops.tsv --remove peas-results/herd-samples/remove.txt',
  );
  const written = contentsOf(space, folder, RECORDS);
  rmSync(space.path(folder), { recursive: true });
  space.peas(...command);
  expect(contentsOf(space, folder, RECORDS)).toEqual(written);
  expect(contentsOf(space, '.', /peas-results/)).toEqual(own);
});
