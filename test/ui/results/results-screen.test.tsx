import stringWidth from 'string-width';
import { describe, expect, it, vi } from 'vitest';
import { ResultsScreen } from '../../../src/ui/results/results-screen.tsx';
import * as examples from '../../figures/examples.ts';
import { workspace } from '../../support/workspace.ts';
import { show } from '../harness.tsx';

const PAIR = ['CEU', 'YRI'];

function results(parts, { width = 78, height = 20, directory = '/', ...terminal } = {}) {
  const summary = [{ label: 'Samples', text: '180' }];
  const report = { tool: 'study', command: 'peas study a.vcf', summary, warnings: [], views: [], files: [], ...parts };
  const handlers = { onNext: vi.fn(), onSend: vi.fn(), onBack: vi.fn() };
  const element = <ResultsScreen {...{ report, directory, width, height, ...handlers }} />;
  return { ...show(element, terminal), ...handlers };
}

function tableFile(text, options) {
  const space = workspace();
  const files = [{ path: space.write('out.snps.tsv', text), kind: 'table', about: 'one row for each SNP' }];
  return results({ files }, { directory: space.dir, ...options });
}

const firstCells = (screen, count) =>
  screen
    .lines()
    .slice(3, 3 + count)
    .map((line) => line.trim().split(/ +/)[0]);

const seeFirstCells = (screen, cells) =>
  vi.waitFor(() => expect(firstCells(screen, cells.length)).toEqual(cells), { timeout: 90_000 });

describe('finding a result', () => {
  const views = [
    examples.heatMapView(PAIR),
    { ...examples.histogramView(), secondary: true },
    { ...examples.treeView(['A', 'B', 'C']), id: 'nei.tree', title: 'Tree from Nei', secondary: true },
    { ...examples.treeView(PAIR, 90), title: 'Tree of individuals' },
  ];

  it('opens on the warnings, the chief result and the summary', () => {
    const text = results({ views, warnings: ['few SNPs'] }).text();
    expect(text).toMatch(/\[Summary\].*\n! few SNPs\n\s*FST\n.*CEU +YRI\nCEU +0 +0\.04333\n[\s\S]*Samples +180/);
  });

  it('reaches the main tree by Enter alone, and the others by the side arrows', async () => {
    const screen = results({ views });
    await screen.press('enter', 'enter');
    expect(screen.text()).toMatch(/\[Trees\].*\n.*Tree of individuals/);
    await screen.press('right');
    expect(screen.lines()[1]).toContain('Tree from Nei');
    await screen.press('shift-tab');
    expect(screen.lines()[0]).toContain('[Heat maps]');
  });

  it('words the methods, with their references, in a tab of their own', async () => {
    const screen = results({ views, methods: [{ text: 'A tree was built.', citations: ['saitou1987'] }] });
    await screen.press('shift-tab');
    expect(screen.text()).toMatch(
      /\[Methods\].*built \(Saitou & Nei 1987\)\..*References\n- Saitou N, Nei M \(1987\)/s,
    );
  });

  it('finds any view by typing part of its title', async () => {
    const screen = results({ views });
    await screen.press('v', 'nei');
    expect(screen.text()).not.toContain('individuals');
    await screen.press('enter');
    expect(screen.text()).toMatch(/\[Trees\].*\n.*Tree from Nei/);
  });

  it('closes a list on Escape before it leaves', async () => {
    const screen = results({ views });
    await screen.press('v', 'x', 'escape');
    expect(screen.onBack).not.toHaveBeenCalled();
    await screen.press('escape');
    expect(screen.onBack).toHaveBeenCalledOnce();
  });
});

describe('going on', () => {
  const files = [
    { path: 'out.pops.tsv', kind: 'populations', about: 'populations' },
    { path: 'out.vcf', kind: 'genotypes', about: 'genotypes' },
  ];
  const next = ['Distances', 'LD'].map((title) => ({ title, tool: 'ld', inputs: ['out.vcf'], values: {} }));

  it('sends the genotypes, or the file under the cursor, with one key', async () => {
    const screen = results({ files });
    await screen.press('u', 'tab', 'u');
    expect(screen.onSend.mock.calls).toEqual([[files[1]], [files[0]]]);
  });

  it('sends the matrix that is on the screen', async () => {
    const matrices = ['fst', 'nei'].map((measure) => ({ path: `out.${measure}.tsv`, kind: 'matrix', about: '' }));
    const screen = results({ files: matrices, views: [{ ...examples.heatMapView(PAIR), id: 'nei.matrix' }] });
    await screen.press('tab', 'u');
    expect(screen.onSend.mock.calls).toEqual([[matrices[1]]]);
  });

  it('takes the only next step at once, and asks where there are several', async () => {
    const one = results({ next: next.slice(0, 1) });
    expect(one.text()).toMatch(/Next step +Distances/);
    await one.press('n');
    expect(one.onNext).toHaveBeenCalledWith(next[0]);
    const two = results({ next });
    await two.press('n', 'down', 'enter');
    expect(two.onNext.mock.calls).toEqual([[next[1]]]);
  });
});

describe('tables', () => {
  const small = "snp\tmaf\tp\nrs10\t0.5\t1e-8\nrs9\tNA\t0.2\n'=rs2\t0.05\t3e-7\nrs1\t0.25\t1\n";

  it('sorts numbers by value with NA last, and then returns to the order of the file', async () => {
    const screen = tableFile(small);
    await screen.press('tab', 'right', 's');
    await seeFirstCells(screen, ['=rs2', 'rs1', 'rs10', 'rs9']);
    await screen.press('s');
    await seeFirstCells(screen, ['rs10', 'rs1', '=rs2', 'rs9']);
    await screen.press('s');
    expect(firstCells(screen, 4)).toEqual(['rs10', 'rs9', '=rs2', 'rs1']);
  });

  it('searches for text, and for a bound on the chosen column', async () => {
    const screen = tableFile(small);
    await screen.press('tab', '/', 'RS1', 'enter');
    await screen.see('rows 1-2 of 2 found in 4');
    await screen.press('escape', '$', '/', '<1e-6');
    await seeFirstCells(screen, ['rs10', '=rs2', '']);
    expect(screen.onBack).not.toHaveBeenCalled();
  });

  it('scrolls sideways with the names kept in sight', async () => {
    const names = Array.from({ length: 300 }, (_, column) => `NA${column}`);
    const screen = tableFile(`\t${names.join('\t')}\nfirst\t${names.map((_, column) => column / 1000).join('\t')}\n`);
    await screen.press('tab', '$', 'left');
    expect(screen.lines()[2]).toMatch(/\[NA298\] +NA299/);
    expect(screen.lines()[3]).toMatch(/^ first .* 0\.298 +0\.299/);
  });

  it('pages, sorts and searches a million rows, and answers keys meanwhile', async () => {
    // 7 has no factor in common with a million, so each value occurs once.
    const rows = Array.from({ length: 1e6 }, (_, row) => `rs${row}\t${(row * 7 + 7) % 1e6}\n`);
    const screen = tableFile(`snp\tvalue\n${rows.join('')}`);
    await screen.press('tab');
    await screen.see('rows 1-16 of 1,000,000 ');
    await screen.press('end');
    expect(firstCells(screen, 16).at(-1)).toBe('rs999999');
    await screen.press('right', 's', 'left');
    expect(screen.text()).toMatch(/sorting.*column 1 of 2/);
    await screen.see(/\n rs999999 +0 *\n rs857142 +1 *\n/);
    await screen.press('/', 'rs123456');
    await screen.see(/rs123456 +864199[\s\S]*rows 1-1 of 1 found/);
  });

  it('says so when the file has gone', async () => {
    const screen = results({ files: [{ path: 'gone.tsv', kind: 'table', about: '' }] }, { directory: workspace().dir });
    await screen.press('tab');
    expect(screen.text().replaceAll('\n', ' ')).toContain('no such file');
  });

  it('shows the numbers behind a heat map', async () => {
    const screen = results({ views: [examples.heatMapView(examples.longNames(26))] });
    await screen.press('tab');
    expect(screen.text()).toContain('▒');
    await screen.press('t');
    expect(screen.lines()[3]).toMatch(/Yoruba in Ibadan village 1 +0 +0\.04333/);
  });
});

describe('figures', () => {
  it('unfolds a clade, folds it again, and finds one of 1,000 tips', async () => {
    const screen = results({ views: [examples.treeView([...'ABCDEFGHIJKLMNOPQRST'], 50, false)] });
    await screen.press('tab');
    const folded = screen.text();
    expect(screen.lines()[2]).toMatch(/^› .* [A-T] \(50\)/);
    await screen.press('space');
    expect(screen.lines()[2]).not.toContain('(50)');
    for (let fork = 0; fork < 12 && !screen.lines()[2].includes('(50)'); fork++) await screen.press('-');
    expect(screen.text()).toBe(folded);
    await screen.press('/', 'NA10777');
    expect(screen.text()).toMatch(/\n› .* NA10777 P\n/);
  });

  it('singles out one population and turns to other axes', async () => {
    const screen = results({ views: [examples.scatterView(PAIR)] });
    const plot = () =>
      screen
        .lines()
        .filter((line) => /[│┤]/.test(line))
        .join('');
    await screen.press('tab');
    expect(plot()).toMatch(/C/);
    await screen.press('up', 'x');
    expect(plot()).toMatch(/^[^C]*Y[^C]*$/);
    expect(screen.text()).toMatch(/↑ Axis 3[\s\S]*YRI \(2 of 2\)/);
  });

  it.each([
    [78, 20, false],
    [58, 12, true],
  ])('fills %i x %i exactly on every sheet, whatever the names hold', async (width, height, ascii) => {
    const names = ['漢族北京', 'bell\x07\x1b[2J', ...examples.longNames(26)];
    const views = [examples.tableView(names), ...examples.everyFigure(names)].map((view) => ({
      ...view,
      caption: 'A long caption. '.repeat(30),
    }));
    const screen = results({ views }, { width, height, ascii, hints: false });
    for (let sheet = 0; sheet <= views.length; sheet++) {
      expect(screen.lines()).toHaveLength(height);
      expect(screen.lines()[0]).toMatch(/\[[A-Z]/);
      expect(Math.max(...screen.lines().map((line) => stringWidth(line)))).toBeLessThanOrEqual(width);
      expect(screen.text().replaceAll('\n', '')).not.toMatch(ascii ? /[^ -~]/ : /\p{Cc}/u);
      if (sheet === views.length) expect(screen.text()).toContain('bell??[2J');
      await screen.press(']');
    }
  });
});
