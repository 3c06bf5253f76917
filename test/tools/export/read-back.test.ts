import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { exported } from '../../support/exporting.ts';
import { vcfOf } from '../../support/genotypes.ts';
import { linesOf, runIn } from '../../support/writing.ts';

const NAMES = ['Åse 1', '#2', '=3'];
const LABELS = ['North Sea', 'North Sea', 'Öland'];
const CALLS = [
  ['0|1', '1|1', '1|0'],
  ['1|1', '1|1', '1|1'],
  ['1|0', '0|0', '0|1'],
  ['0|0', '1|0', '1|1'],
];
const snpAt = (row) => ({ chrom: `scaffold_${row >> 1}`, id: String(row + 7), pos: 10 + (row % 2) });
const input = vcfOf(CALLS, snpAt).replace('s1\ts2\ts3', NAMES.join('\t'));

/** Stands in for the program: its output's layout, with the haplotypes of the input as its answer. */
function answer(space, prefix, to) {
  const rows = linesOf(space.read(`${prefix}.${to}.inp`)).slice(to === 'phase' ? 4 : 3);
  const title = (name) => (to === 'phase' ? `0 ${name}` : `${name}  # subpop. label: 1  (internally 1)`);
  const body = rows.map((row, at) => (at % 3 === 0 ? title(row) : [...row].join(' '))).join('\n');
  const [ending, marker] = to === 'phase' ? ['.phase.out', 'BESTPAIRS1'] : ['_hapguess_switch.out', 'GENOTYPES'];
  return space.write(prefix + ending, `BEGIN ${marker}\n${body}\nEND ${marker}\n`);
}

describe.each(['phase', 'fastphase'])('the output of %s for two chromosomes', (to) => {
  async function phased() {
    const report = await exported(to, { input, samples: NAMES, labels: LABELS });
    return { ...report, outputs: [0, 1].map((at) => answer(report.space, `tiny_scaffold_${at}`, to)) };
  }
  const body = (text) => linesOf(text).filter((line) => !line.startsWith('##'));

  test('comes back with every name, by the printed command', async () => {
    const { space, facts, summary } = await phased();
    expect(summary.at(-1)).toEqual({ label: 'Read back', text: facts.read_back });
    space.peas(...facts.read_back.split(' ').slice(1));
    expect(body(gunzipSync(space.bytes('tiny.phased.vcf.gz')).toString())).toEqual(body(input));
    expect(space.table('tiny.phased.pops.tsv').map(({ pop }) => pop)).toEqual(LABELS);
  });

  test('finds the maps beside it, and refuses maps that do not go with the inputs', async () => {
    const { space, outputs } = await phased();
    await runIn(space, 'convert', outputs, { to: 'vcf', out: 'back' });
    expect(body(space.read('back.vcf'))).toEqual(body(input));
    const map = [0, 1, 1].map((at) => space.path(`tiny_scaffold_${at}.${to}.map`)).join();
    await expect(runIn(space, 'convert', outputs, { to: 'vcf', map })).rejects.toThrow(/3 files for 2 inputs/);
    const first = space.path(`tiny_scaffold_0.${to}.map`);
    await expect(runIn(space, 'convert', outputs, { to: 'vcf', map: first })).rejects.toThrow(
      /its map is .*scaffold_1/,
    );
  });
});

test('with many sets, the command that reads them back has a pattern', async () => {
  const rows = [1, 2, 3, 4, 5].map((chrom) => `rs${chrom} ${chrom} 5 A/G + A H B`);
  const { facts, space } = await exported('phase', { rows });
  expect(facts.read_back.replaceAll(`${space.dir}/`, '')).toBe(
    'peas convert tiny_*.phase.out --to vcf.gz --out tiny.phased',
  );
});
