// Small made-up files as plink2 and bcftools write them, which the fuzz test damages.
import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runPeer } from '../peer-input.mjs';

const SAMPLES = Array.from({ length: 70 }, (_, sample) => sample);
/** ALT, and each sample's call. Between them they bring out the ways in which a .pgen stores a row. */
const ROWS = [
  ['G', (sample) => ['0|0', '0|1', '1|0', '1|1', './.'][sample % 5]],
  ['G', (sample) => (sample === 9 ? '0/0' : ['0/0', '0/1', '1|0', '1|1', './.'][sample % 5])],
  ['G', (sample) => (sample === 3 ? '0/1' : ['1/1', '0/1', '0/1', '0/0', './.'][sample % 5])],
  ['G', (sample) => (sample % 2 ? '0/0' : '0|1')],
  ['G', (sample) => (sample === 7 ? '1|0' : '0/0')],
  ['G', (sample) => (sample === 8 ? '0/1' : '1/1')],
  ['C,T', (sample) => ['0|2', '2|1', '2|2', '0/1', '0/0', '2/2'][sample % 6]],
  ['C,G,T,AA', (sample) => ({ 4: '0/3', 5: '2|4' })[sample] ?? ['0/1', '1/1', '0/0'][sample % 3]],
];

export default function regenerate({ work, target }) {
  const lines = [
    '##fileformat=VCFv4.2',
    '##contig=<ID=1>',
    '##FORMAT=<ID=GT,Number=1,Type=String,Description="">',
    '##FORMAT=<ID=DP,Number=1,Type=Integer,Description="">',
    `#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT ${SAMPLES.map((sample) => `s${sample}`).join(' ')}`,
    ...ROWS.map(
      ([alt, callOf], row) =>
        `1 ${row + 1} rs${row} A ${alt} . PASS . GT:DP ${SAMPLES.map((sample) => `${callOf(sample)}:${sample}`).join(' ')}`,
    ),
  ];
  writeFileSync(join(work, 'x.vcf'), `${lines.join('\n').replaceAll(' ', '\t')}\n`);
  runPeer(work, 'bcftools', ['view', '--no-version', '-Ou', '-o', 'x.bcf', 'x.vcf']);
  for (const more of [[], ['vzs']]) runPeer(work, 'plink2', ['--vcf', 'x.vcf', '--make-pgen', ...more, '--out', 'x']);
  for (const ending of ['bcf', 'pgen', 'pvar', 'pvar.zst', 'psam']) {
    copyFileSync(join(work, `x.${ending}`), join(target, `x.${ending}`));
  }
}
