import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readProject } from '../../src/project/file/read.ts';
import { runProject } from '../../src/project/run.ts';
import { projectStatus } from '../../src/project/status.ts';

export const POPULATIONS = ['North', 'South', 'West'];
export const SAMPLES = Array.from({ length: 18 }, (_, index) => `s${index + 1}`);

/** A simulated VCF with depths, no IDs, and each second SNP a copy of the one before. */
export function tinyVcf(snps = 120) {
  let state = 7;
  const random = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const rows = [];
  for (let snp = 0; snp < snps; snp += 2) {
    const frequencies = POPULATIONS.map(() => (snp % 10 === 0 ? 0.04 : 0.1 + 0.8 * random()));
    const calls = SAMPLES.map((_, sample) => {
      const allele = () => Number(random() < frequencies[Math.floor(sample / 6)]);
      return random() < (snp % 14 === 0 ? 0.3 : 0.02) ? './.:0' : `${allele()}/${allele()}:${10 + (sample % 7)}`;
    });
    for (const pos of [1, 20])
      rows.push([1 + (snp >> 5), snp * 300_000 + pos, '.', 'A', 'G', '.', '.', '.', 'GT:DP', ...calls]);
  }
  return vcfOf(SAMPLES, rows);
}

export function vcfOf(samples, rows) {
  const fields = ['GT,Number=1,Type=String', 'DP,Number=1,Type=Integer'];
  const header = ['##fileformat=VCFv4.2', ...fields.map((field) => `##FORMAT=<ID=${field},Description="">`)];
  const titles = ['#CHROM', 'POS', 'ID', 'REF', 'ALT', 'QUAL', 'FILTER', 'INFO', 'FORMAT', ...samples];
  return `${[...header, ...[titles, ...rows].map((cells) => cells.join('\t'))].join('\n')}\n`;
}

/** Writes the data and a peas.yaml whose other sections are `rest`. */
export function tinyProject(
  space,
  rest = 'analyses: { stats: {}, pop-dist: { measure: fst-wc }, pca: { axes: 2 } }\n',
  folder = '.',
) {
  space.write(`${folder}/in.vcf`, tinyVcf());
  space.write(
    `${folder}/pops.tsv`,
    `sample\tpop\n${SAMPLES.map((name, at) => `${name}\t${POPULATIONS[Math.floor(at / 6)]}\n`).join('')}`,
  );
  space.write(`${folder}/peas.yaml`, `version: 1\nseed: 5\ndata:\n  input: in.vcf\n  pops: pops.tsv\n${rest}`);
}

export const statesOf = ({ steps }) => Object.fromEntries(steps.map(({ name, state }) => [name, state]));

/** Runs in this process. The paper takes longer than all the rest, so it is left out unless it is asked for. */
export async function runIn(folder, { withPaper = false, ...options } = {}) {
  const project = await readProject(folder);
  const only = withPaper ? undefined : ['data', ...project.analyses.map(({ name }) => name)];
  return runProject(project, { threads: 1, only, ...options });
}

export async function statusIn(folder) {
  return projectStatus(await readProject(folder));
}

/** A digest of every result that holds no time, by its path. */
export function resultsIn(folder, leaveOut = /\.(log|run\.json)$|^\.peas\b/) {
  const results = join(folder, 'results');
  const files = readdirSync(results, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const paths = files.map((entry) => join(entry.parentPath ?? entry.path, entry.name).slice(results.length + 1));
  const digest = (path) =>
    createHash('sha1')
      .update(readFileSync(join(results, path)))
      .digest('hex');
  return Object.fromEntries(paths.filter((path) => !leaveOut.test(path)).map((path) => [path, digest(path)]));
}
