// A map, and paths by water, should keep nobody waiting longer than any other figure does.
import { table } from '../agreement.mjs';
import { OURS, PEER, peas } from '../measure.mjs';

function job(title, words, file, rows) {
  return {
    title,
    target: 1.5,
    inputs: ['coast.pca.run.json'],
    ours: peas(`${words} coast.bed --pops coast.places.tsv --out ${OURS}`),
    peer: peas(`plot coast.pca.run.json --figure pca --format pdf --out ${PEER}`),
    check() {
      const found = table(file)
        .column(rows.column)
        .filter((cell) => Number(cell) > 0).length;
      if (found !== rows.count) throw new Error(`${found} ${rows.what}, not ${rows.count}`);
      return `${found} ${rows.what}`;
    },
  };
}

export default {
  map: job('`map` of 30 places, beside a PDF of their PCA', 'map', 'ours.map.tsv', {
    column: 'samples',
    count: 30,
    what: 'places',
  }),
  'paths-few': job(
    '`mantel --by water` between 9 places, likewise',
    'mantel --by water --pop pop1,pop4,pop7,pop11,pop15,pop18,pop21,pop24,pop28',
    'ours.mantel.tsv',
    { column: 'km', count: 36, what: 'paths' },
  ),
  paths: job('`mantel --by water` between 30 places, likewise', 'mantel --by water', 'ours.mantel.tsv', {
    column: 'km',
    count: 435,
    what: 'paths',
  }),
};
