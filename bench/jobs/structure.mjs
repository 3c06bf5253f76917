import { agree, counted, rowsOf, table } from '../agreement.mjs';
import { OURS, PEER, peas, plink2 } from '../measure.mjs';

/** The axes of the populations must agree to all digits, and those in the noise must not be far off. */
function components(real) {
  const [values, others] = [table('ours.pca-variance.tsv').column('eigenvalue'), rowsOf('peer.eigenval').flat()];
  agree('eigenvalue', values.slice(0, real), others.slice(0, real), 5);
  if (!values.every((value, axis) => Math.abs(value / others[axis] - 1) < 0.05))
    throw new Error('An eigenvalue is 5% off.');
  const [ours, theirs] = [table('ours.pca.tsv'), table('peer.eigenvec')];
  const cosines = Array.from({ length: real }, (_, axis) => {
    const other = theirs.column(`PC${axis + 1}`);
    return Math.abs(ours.column(`pc${axis + 1}`).reduce((sum, entry, sample) => sum + entry * other[sample], 0));
  });
  agree('cosine of axis', cosines, new Array(real).fill(1), 6);
  return `the ${real} axes above the noise`;
}

const pca = (name, real) => ({
  inputs: [`${name}.bed`],
  ours: peas(`pca ${name}.bed --out ${OURS}`),
  peer: plink2(`--bfile ${name} --maf 0.01 --pca 10 meanimpute --out ${PEER}`),
  check: () => components(real),
});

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
  pca: { title: '`pca`, 10 axes', target: 0.25, ...pca('main', 9) },
  'pca-admixed': { title: '`pca`, 1,000 × 50,000', ...pca('admixed', 4) },
  kinship: { title: '`kinship`', target: 0.7, ...kinship('main') },
  'kinship-sparse': { title: '`kinship`, 30% missing', ...kinship('sparse') },
};
