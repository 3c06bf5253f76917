import { agree, counted, rowsOf, trees } from '../agreement.mjs';
import { OURS, PEER, peas, plink1, shell } from '../measure.mjs';

const DISTANCE = '--distance 1-ibs flat-missing square';

function sameDistances() {
  const ours = rowsOf('ours.asd.tsv')
    .slice(1)
    .flatMap((row) => row.slice(1));
  agree('distance', ours, rowsOf('peer.mdist').flat(), 6);
  return `${counted(ours.length)} distances`;
}

const sharing = (input) => ({
  inputs: [`${input}.bed`],
  ours: peas(`ind-dist ${input}.bed --matrix tsv --no-tree --axes 0 --out ${OURS}`),
  peer: plink1(`--bfile ${input} ${DISTANCE} --out ${PEER}`),
  check: sameDistances,
});

// QuickTree reads PHYLIP, so each of PLINK's matrices gets its count and names.
const PEER_BOOTSTRAP = `for run in $(seq 100); do
  ${plink1(`--bfile small ${DISTANCE} --out ${PEER}`).join(' ')}
  { echo 300; cut -f2 ${PEER}.mdist.id | paste - ${PEER}.mdist; } > ${PEER}.phy
  quicktree -in m ${PEER}.phy > ${PEER}.nwk
done`;

export default {
  sharing: { title: '`ind-dist`, .bed', target: 0.7, ...sharing('main') },
  'sharing-sparse': { title: '`ind-dist`, 30% missing', target: 1, ...sharing('sparse') },
  'sharing-narrow': { title: '`ind-dist`, 60 × 3,000,000', target: 1, short: true, ...sharing('narrow') },
  'sharing-bootstrap': {
    title: '`ind-dist --bootstrap 100`, 300 × 25,000',
    target: 0.25,
    inputs: ['small.bed'],
    ours: peas(`ind-dist small.bed --bootstrap 100 --out ${OURS}`),
    peer: shell(PEER_BOOTSTRAP),
    check: () => trees('ours.asd.nwk'),
  },
};
