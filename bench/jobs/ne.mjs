// No peer can be installed from a package, so ne is held against our own ld.
import { table } from '../agreement.mjs';
import { OURS, PEER, peas } from '../measure.mjs';

function check() {
  const [ne, low, high] = ['ne', 'low', 'high'].map((name) => Number(table('ours.ne.tsv').column(name)[0]));
  if (!(low < 100 && high > 100)) throw new Error(`Ne is ${ne} (${low} to ${high}), for a true 100`);
  return `Ne ${Math.round(ne)} for a true 100`;
}

const job = (input, title) => ({
  title,
  target: 1,
  inputs: [input, 'main.bed'],
  ours: peas(`ne ${input} --out ${OURS}`),
  peer: peas(`ld main.bed --pairs --min-r2 0.2 --max-kb 200 --maf 0.05 --out ${PEER}`),
  check,
});

export default {
  ne: job('finite.bed', '`ne`, 50 × 5,000'),
  'ne-sparse': job('finite-sparse.bed', '`ne`, with 20% of calls missing'),
};
