// The simulated samples as plain text, for the peers and for the tests that compare with them.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';

const read = (name) => readFileSync(new URL(`../samples/simulated/${name}`, import.meta.url));

export function samplePopulations(name) {
  return read(`${name}.pops.tsv`).toString();
}

export function sampleVcf(name) {
  return gunzipSync(read(`${name}.vcf.gz`)).toString();
}

/** With about 4% of the calls missing, and at every 97th SNP all those of the first 40 samples. */
export function sampleVcfWithGaps(name) {
  let [row, state] = [0, 1];
  return sampleVcf(name).replace(/^[^#\n].*/gm, (line) => {
    row++;
    const knockOut = (cell, column) => {
      state = (state * 48271) % 2147483647;
      return column >= 9 && (state % 25 === 0 || (row % 97 === 0 && column < 49)) ? './.' : cell;
    };
    return line.split('\t').map(knockOut).join('\t');
  });
}
