import { drifted, labelled } from './drifted.ts';

/** A population of three samples at each place. A place is its cells of the sheet, with spaces between them. */
export function placed(places, header = 'lat\tlon') {
  const data = drifted(
    places.map(() => ({ size: 3, drift: 0.1 })),
    { snps: 200 },
  );
  const { space, run } = labelled(data);
  const rows = data.labels.map(
    (label, sample) => `s${sample + 1}\t${label}\t${places[Math.floor(sample / 3)].replaceAll(' ', '\t')}`,
  );
  space.write('pops.txt', [`id\tpop\t${header}`, ...rows].join('\n'));
  return { space, run, data };
}
