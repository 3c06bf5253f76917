// Simulated populations at 30 harbours of western Europe, and a PCA of them.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FOLDER, measure, peas } from '../measure.mjs';

const HARBOURS = [
  '51.9 4.0, 51.0 1.8, 49.5 0.1, 49.7 -1.6, 48.7 -2.0, 48.3 -4.6, 47.2 -2.3, 46.1 -1.2, 43.5 -1.6, 43.5 -3.8',
  '43.6 -5.7, 43.4 -8.4, 42.2 -8.8, 41.1 -8.7, 38.7 -9.3, 37.0 -7.9, 36.5 -6.3, 36.7 -4.4, 36.8 -2.5, 38.3 -0.5',
  '39.4 -0.3, 41.3 2.2, 43.3 5.3, 44.4 8.9, 39.5 2.6, 50.3 -4.1, 51.8 -8.3, 53.3 -6.1, 53.4 -3.1, 35.8 -5.8',
].flatMap((row) => row.split(', '));

function withHarbours(path) {
  const sheet = readFileSync(join(FOLDER, 'coast.pops.tsv'), 'utf8');
  const rows = sheet.match(/^\S+\tpop\d+/gm).map((row) => `${row} ${HARBOURS[/\d+$/.exec(row) - 1]}\n`);
  writeFileSync(path, `sample pop lat lon\n${rows.join('')}`.replaceAll(' ', '\t'));
}

export default {
  'coast.bed': [[], () => measure(peas('simulate --samples 300 --populations 30 --snps 2000 --to bed --out coast'))],
  'coast.places.tsv': [['coast.bed'], withHarbours],
  'coast.pca.run.json': [
    ['coast.places.tsv'],
    () => measure(peas('pca coast.bed --pops coast.places.tsv --out coast')),
  ],
};
