// Simulated, and without missing calls, which the peers treat in their own ways.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FOLDER, measure, peas } from '../measure.mjs';

const simulated = (name, flags) => [[], () => measure(peas(`simulate ${flags} --missing 0 --to bed --out ${name}`))];

function writeVariables(path) {
  const [header, ...rows] = readFileSync(join(FOLDER, 'gradient.pops.tsv'), 'utf8').trim().split('\n');
  const lines = rows.map((row, sample) => `${row}\t${sample}\t${(sample * 37) % 101}\n`);
  writeFileSync(path, `${header}\twarmth\train\n${lines.join('')}`);
}

export default {
  'scan.bed': simulated('scan', '--samples 500 --snps 50000 --populations 5'),
  'gradient.bed': simulated('gradient', '--samples 200 --snps 20000 --populations 10'),
  'gradient.env.tsv': [['gradient.bed'], writeVariables],
};
