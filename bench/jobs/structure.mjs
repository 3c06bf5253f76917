import { agree, counted, rowsOf, table } from '../agreement.mjs';
import { OURS, PEER, peas, plink2 } from '../measure.mjs';

function components() {
  agree('eigenvalue', table('ours.pca-variance.tsv').column('eigenvalue'), rowsOf('peer.eigenval').flat(), 5);
  const [ours, theirs] = [table('ours.pca.tsv'), table('peer.eigenvec')];
  const cosines = Array.from({ length: 10 }, (_, axis) => {
    const other = theirs.column(`PC${axis + 1}`);
    return Math.abs(ours.column(`pc${axis + 1}`).reduce((sum, entry, sample) => sum + entry * other[sample], 0));
  });
  agree('cosine of axis', cosines, new Array(10).fill(1), 6);
  return '10 eigenvalues and eigenvectors';
}

function kinships() {
  const descending = (name, column) =>
    table(name)
      .column(column)
      .sort((a, b) => b - a);
  const ours = descending('ours.kinship.tsv', 'kinship');
  agree('kinship', ours, descending('peer.kin0', 'KINSHIP'), 6);
  return `${counted(ours.length)} pairs`;
}

// Both programs compare every pair, and write those above the same kinship.
const kinship = (name) => ({
  inputs: [`${name}.bed`],
  ours: peas(`kinship ${name}.bed --min-kinship 0.02 --out ${OURS}`),
  peer: plink2(`--bfile ${name} --make-king-table --king-table-filter 0.02 --out ${PEER}`),
  check: kinships,
});

export default {
  pca: {
    title: '`pca`, 10 axes',
    target: 0.5,
    inputs: ['main.bed'],
    ours: peas(`pca main.bed --out ${OURS}`),
    peer: plink2(`--bfile main --maf 0.01 --pca 10 meanimpute --out ${PEER}`),
    check: components,
  },
  kinship: { title: '`kinship`', target: 0.7, ...kinship('main') },
  'kinship-sparse': { title: '`kinship`, 30% missing', ...kinship('sparse') },
};
