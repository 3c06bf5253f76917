import { agree, rowsOf } from '../agreement.mjs';
import { OURS, PEER, peas, plink2 } from '../measure.mjs';

function fst() {
  const [names, ...rows] = rowsOf('ours.fst-wc.tsv');
  const ours = (a, b) => rows.find(([name]) => name === a).at(names.indexOf(b) - names.length);
  const pairs = rowsOf('peer.fst.summary').slice(1);
  agree(
    'FST',
    pairs.map(([a, b]) => ours(a, b)),
    pairs.map((pair) => pair[2]),
    6,
  );
  return `${pairs.length} pairs`;
}

const distances = (flags) => ({
  inputs: ['main.pheno'],
  ours: peas(`pop-dist main.bed --pops main.pops.tsv${flags} --out ${OURS}`),
  peer: plink2(`--bfile main --pheno main.pheno --fst pop method=wc --out ${PEER}`),
  check: fst,
  short: true,
});

export default {
  'pop-dist': { title: '`pop-dist`, six measures', target: 1, ...distances('') },
  'pop-bootstrap': { title: '`pop-dist --bootstrap 100`', target: 3, ...distances(' --bootstrap 100') },
};
