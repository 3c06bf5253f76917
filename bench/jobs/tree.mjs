import { trees } from '../agreement.mjs';
import { OURS, PEER, peas, shell } from '../measure.mjs';

export default {
  tree: {
    title: '`tree`, 2,500 tips',
    target: 0.5,
    inputs: ['main.asd.phy'],
    ours: peas(`tree main.asd.phy --out ${OURS}`),
    peer: shell(`quicktree -in m main.asd.phy > ${PEER}.nwk`),
    check: () => trees('ours.nwk'),
  },
};
