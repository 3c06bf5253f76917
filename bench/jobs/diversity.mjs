import { agree, counted, rowsOf, table } from '../agreement.mjs';
import { OURS, PEER, peas, plink1, shell } from '../measure.mjs';

const POPULATIONS = 'main.pops.tsv';

function sameRuns() {
  const runsOf = (name, columns) => {
    const cells = columns.map(table(name).column);
    return cells[0].map((_, run) => cells.map((column) => column[run]).join());
  };
  const ours = runsOf('ours.roh.tsv', ['sample', 'chrom', 'from', 'to', 'snps']);
  if (ours.length === 0 || ours.join() !== runsOf('peer.hom', ['IID', 'CHR', 'POS1', 'POS2', 'NSNP']).join()) {
    throw new Error('the runs differ, or there are none');
  }
  return `${counted(ours.length)} runs`;
}

/** VCFtools divides by the window, and takes every base without a row as invariant and called in all 500 alleles. */
function samePi() {
  const pairs = (500 * 499) / 2;
  const ours = rowsOf('ours.pi.tsv').filter(
    ([, chrom, , , , segregating]) => chrom !== 'ALL' && Number(segregating) > 0,
  );
  const theirs = [...new Set(ours.map(([pop]) => pop))].flatMap((pop) => rowsOf(`peer.${pop}.windowed.pi`).slice(1));
  agree(
    'π',
    ours.map(([, , , , , , differences]) => differences / pairs / 100_000),
    theirs.map((row) => row[4]),
    4,
  );
  return `${counted(ours.length)} windows`;
}

/** pop-dist is only a yardstick of time, so the answer is checked against the simulation. */
function everyF3() {
  const zs = table('ours.f3.tsv').column('z').map(Number);
  if (zs.length !== 360 || !zs.every((z) => z > -3))
    throw new Error('expected 360 tests, and no mixture on a plain tree');
  return '360 tests, none below Z = -3';
}

const windowPi = `vcftools --vcf main.vcf --keep <(awk -v pop=$pop '$2 == pop { print $1 }' ${POPULATIONS}) --window-pi 100000 --out ${PEER}.$pop`;

export default {
  roh: {
    title: '`roh`',
    target: 0.7,
    inputs: ['main.bed'],
    ours: peas(`roh main.bed --min-kb 200 --out ${OURS}`),
    peer: plink1(`--bfile main --homozyg --homozyg-kb 200 --out ${PEER}`),
    check: sameRuns,
  },
  diversity: {
    title: '`diversity` of a VCF, 10 populations and their pairs, against one VCFtools run for each population',
    target: 0.1,
    inputs: ['main.vcf'],
    ours: peas(`diversity main.vcf --pops ${POPULATIONS} --out ${OURS}`),
    peer: shell(`for pop in $(tail -n +2 ${POPULATIONS} | cut -f 2 | uniq); do ${windowPi}; done`),
    check: samePi,
  },
  f3: {
    title: '`f-stats`, every f3 of 10 populations, against our own `pop-dist`',
    target: 2,
    inputs: ['main.bed'],
    ours: peas(`f-stats main.bed --pops ${POPULATIONS} --out ${OURS}`),
    peer: peas(`pop-dist main.bed --pops ${POPULATIONS} --out ${PEER}`),
    check: everyF3,
    short: true,
  },
};
