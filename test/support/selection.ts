import { range } from 'd3-array';
import { randomBeta, randomLcg } from 'd3-random';
import { vcfOf } from './projects.ts';
import { runIn } from './run.ts';
import { ROOT, workspace } from './workspace.ts';

export function sixPops() {
  const [space, stem] = [workspace(), `${ROOT}samples/simulated/six-pops`];
  return {
    space,
    run: (tool, values) => runIn(space, tool, `${stem}.vcf.gz`, { pops: `${stem}.pops.tsv`, ...values }),
  };
}

/**
 * Simulated islands at FST 0.05. `selected(p, island, drifted)` gives the frequencies of every hundredth SNP, and
 * `columns` the sheet's further cells, from the island and the sample.
 */
export function islands({
  count = 10,
  size = 15,
  snps = 2000,
  selected,
  missing = 0,
  id = () => '.',
  columns = {},
} = {}) {
  const random = randomLcg(0.41);
  const beta = randomBeta.source(random);
  const names = range(count * size).map((sample) => `s${sample + 1}`);
  const rows = range(snps).map((snp) => {
    const p = snp % 50 === 1 ? 0.01 : 0.15 + 0.7 * random();
    const drifted = (fst) => beta((p * (1 - fst)) / fst, ((1 - p) * (1 - fst)) / fst)();
    const calls = range(count).flatMap((island) => {
      const own = selected && snp % 100 === 0 ? selected(p, island, drifted) : drifted(0.05);
      return range(size).map(() => (random() < missing ? './.' : `${+(random() < own)}/${+(random() < own)}`));
    });
    return [1, (snp + 1) * 1e6, id(snp), 'A', 'G', '.', '.', '.', 'GT', ...calls];
  });
  const space = workspace();
  const writeSheet = (more) => {
    const lines = names.map((name, sample) => {
      const island = Math.floor(sample / size);
      return [name, `P${island + 1}`, ...Object.values(more).map((cell) => cell(island, sample))];
    });
    space.write(
      'pops.tsv',
      [['sample', 'pop', ...Object.keys(more)], ...lines].map((cells) => `${cells.join('\t')}\n`).join(''),
    );
  };
  space.write('in.vcf', vcfOf(names, rows));
  writeSheet(columns);
  return {
    space,
    rows,
    writeSheet,
    run: (tool, values) => runIn(space, tool, 'in.vcf', { pops: 'pops.tsv', seed: 1, ...values }),
    lines: (name) => space.read(name).split('\n').filter(Boolean),
  };
}

export const isPlanted = (name) => (name.split(':')[1] / 1e6) % 100 === 1;
