import { samplePopulations, sampleVcf, sampleVcfWithGaps } from '../../scripts/simulated-samples.mjs';
import { runIn } from './run.ts';
import { parseTable, reference, workspace } from './workspace.ts';

/** A workspace with `four-pops` or `six-pops`, as scripts/references/diversity.mjs gave it to the peers. */
export function simulatedSample(name, { gaps = false } = {}) {
  const space = workspace();
  space.write('in.vcf', gaps ? sampleVcfWithGaps(name) : sampleVcf(name));
  space.write('pops.tsv', samplePopulations(name));
  return { space, run: (tool, values = {}) => runIn(space, tool, 'in.vcf', { pops: 'pops.tsv', ...values }) };
}

export const peerTable = (name) => parseTable(reference(`diversity/${name}`));
export const column = (rows, name) => rows.map((row) => row[name]);
export const said = ({ summary }, label) => summary.find((line) => line.label === label)?.text;

/** Kolmogorov and Smirnov's largest gap from the uniform, which chance takes past 1.63 / √n once in a hundred times. */
export function gapFromUniform(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return Math.max(...sorted.flatMap((p, at) => [p - at / sorted.length, (at + 1) / sorted.length - p]));
}
