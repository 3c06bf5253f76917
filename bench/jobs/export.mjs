import { bytes, counted } from '../agreement.mjs';
import { OURS, PEER, peas, plink1 } from '../measure.mjs';

const linesOf = (name) => bytes(name).toString('latin1').trim().split('\n');

/** We write two rows for each sample and number the bases; PLINK writes one row, and 1 and 2 for a SNP's alleles. */
function sameCalls() {
  const [[names, ...ours], [theirNames, , ...theirs]] = [linesOf('ours.str'), linesOf('peer.recode.strct_in')];
  if (names !== theirNames.trim() || ours.length !== 2 * theirs.length) throw new Error('the SNPs or samples differ');
  const snps = names.split(' ').length;
  // For each SNP, our spelling of each of PLINK's homozygotes.
  const spellings = [[], [], []];
  theirs.forEach((line, sample) => {
    const pairs = line
      .trim()
      .split(' ')
      .slice(-2 * snps);
    const [first, second] = [0, 1].map((copy) => ours[2 * sample + copy].split(' ').slice(-snps));
    for (let snp = 0; snp < snps; snp++) {
      const [one, two] = [pairs[2 * snp], pairs[2 * snp + 1]];
      if (one === two) spellings[one][snp] ??= first[snp];
      const isSame =
        one === two
          ? first[snp] === second[snp] && first[snp] === spellings[one][snp] && (one === '0') === first[snp] < 1
          : first[snp] !== second[snp];
      if (!isSame) throw new Error(`sample ${sample + 1} differs at SNP ${snp + 1}`);
    }
  });
  if (spellings[1].some((allele, snp) => allele === spellings[2][snp]))
    throw new Error('two alleles are spelled alike');
  return `${counted(snps * theirs.length)} calls`;
}

export default {
  structure: {
    title: '`export --to structure`, 60 × 500,000',
    target: 2,
    inputs: ['few.bed'],
    ours: peas(`export few.bed --to structure --out ${OURS}`),
    peer: plink1(`--bfile few --recode structure --out ${PEER}`),
    check: sameCalls,
  },
};
