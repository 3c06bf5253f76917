import type { Cells } from '../../../core/formats/writing/call-text.kernel.ts';
import type { CallWriter } from '../../../core/formats/writing/sample-rows.ts';
import { pooledAlleleCounter } from '../../../core/genotypes/allele-counts.kernel.ts';
import { filterSnps } from '../../../core/genotypes/block.ts';
import { isBase } from '../../../core/genotypes/snp.ts';
import { ByteWriter } from '../../../core/text/byte-writer.ts';
import { counted, grouped } from '../../../core/text/phrases.ts';
import { tableBytes } from '../../../core/text/table.ts';
import { command, haplotypeCells, lines, pathOf, SetRows } from '../layout.ts';
import type { Cohort, ExportSample, ExportSet, Listing, Refusal, Remark, Target } from '../target.ts';

const MOST_SEQUENCES = 1000;
/** The manual allows 2,000 characters, and does not say whether the line end counts. */
const LINE_LENGTH = 1000;
/** Not a count of alleles: 2 is the heterozygote. */
const GENOTYPE_CELLS: Cells = { a: '0', h: '2', b: '1', missing: '?' };

const REPEATED: Remark = {
  label: 'Left out',
  describe: (n) => `${counted(n, 'SNP')} at a repeated or unknown position, which LDhat refuses`,
};
const INVARIANT: Remark = {
  label: 'Left out',
  describe: (n) => `${counted(n, 'SNP')} without variation, which LDhat would count as segregating`,
};
const SHIFTED: Remark = {
  label: 'Note',
  describe: () => "Positions start at the first SNP. To get the chromosome's own back, add the offset in .offset.tsv.",
};
const ALONE: Remark = {
  label: 'Left out',
  describe: (n) => `${counted(n, 'SNP')} alone on a chromosome; LDhat needs two`,
};
const TABLE: Remark = {
  label: 'Note',
  describe: () =>
    'LDhat also needs a likelihood table for this many sequences, from its lkgen or complete: new_lk.txt.',
};

function sequenceCount({ samples, phased }: Cohort): number {
  return samples.length + (phased ? samples.filter(({ ploidy }) => ploidy !== 'haploid').length : 0);
}

function refuse(cohort: Cohort): Refusal | undefined {
  const sequences = sequenceCount(cohort);
  const copies = sequences > cohort.samples.length ? 2 : 1;
  if (sequences < 2)
    return { problem: 'LDhat needs at least two sequences, and one unphased or haploid sample is only one.' };
  if (sequences <= MOST_SEQUENCES) return undefined;
  const problem = `LDhat reads only the first 1,000 sequences, and there are ${grouped(sequences)}.`;
  return { problem, mostSamples: MOST_SEQUENCES / copies };
}

function haplotypeLetters(one: string, two: string): [Cells, Cells] {
  return isBase(one) && isBase(two) ? haplotypeCells(one, two, '?') : haplotypeCells('0', '1', '?');
}

function kilobases(position: number): string {
  return (position / 1000).toFixed(3);
}

function writeSites(set: ExportSet, rows: SetRows): Promise<void> {
  const records: [string, CallWriter][] = set.phased
    ? [0, 1].map((copy) => [`_${copy + 1}`, rows.callWriter((one, two) => haplotypeLetters(one, two)[copy])])
    : [['', rows.callWriter(() => GENOTYPE_CELLS)]];
  const recordsOf = ({ ploidy }: ExportSample): typeof records =>
    ploidy === 'haploid' ? [['', records[0][1]]] : records;
  const file = set.create('.sites');
  const sequence = new ByteWriter();
  file.write(`${sequenceCount(set)} ${rows.snpCount} ${set.phased ? 1 : 2}\n`);
  return rows.write(file, (text, sample, row) => {
    for (const [suffix, writeCalls] of recordsOf(set.samples[sample])) {
      text.text(`>${set.samples[sample].name}${suffix}\n`);
      writeCalls(sequence, row);
      const letters = sequence.take();
      for (let at = 0; at < letters.length; at += LINE_LENGTH)
        text.bytes(letters.subarray(at, at + LINE_LENGTH)).newline();
    }
  });
}

export default {
  program: 'LDhat',
  files: {
    '.sites': 'the haplotypes or genotypes',
    '.locs': 'their positions, in kb',
    '.offset.tsv': 'what was taken off the positions',
  },
  // 30 characters with the haplotype's number.
  names: { sample: { maxLength: 28, forbidden: />/g } },
  order: 'chromosome',
  phase: 'complete',
  positions: 'needed',
  keepsHaploid: ({ phased, samples }) => phased && samples.every(({ ploidy }) => ploidy !== 'mixed'),
  haploidAdvice: 'Export the haploid chromosomes on their own with --chr, and phase or leave out the diploid samples.',
  refuse,
  open(set) {
    const rows = new SetRows(set);
    const positions: number[] = [];
    const countAlleles = pooledAlleleCounter(set.samples.length);
    let chrom = '';
    return {
      add(block) {
        const { alleles, copies2 } = countAlleles(block);
        const varying = filterSnps(block, (row) => copies2[row] > 0 && copies2[row] < alleles[row]);
        const rising = filterSnps(varying, (row) => {
          const pos = varying.snps.positions[row];
          return pos > (positions.at(-1) ?? 0) && positions.push(pos) > 0;
        });
        set.remark(INVARIANT, block.snps.length - varying.snps.length);
        set.remark(REPEATED, varying.snps.length - rising.snps.length);
        chrom = block.snps.chrom(0);
        rows.add(rising);
        return rising.snps.length;
      },
      async finish() {
        if (positions.length < 2) return void set.remark(ALONE, positions.length);
        await writeSites(set, rows);
        // The length is to be the span, and no position may exceed it.
        const offset = positions[0] - 1;
        const shifted = positions.map((position) => kilobases(position - offset));
        set.create('.locs').write(lines([`${positions.length} ${shifted.at(-1)} L`, ...shifted]));
        set.create('.offset.tsv').write(
          tableBytes([
            ['chrom', 'offset_bp'],
            [chrom, offset],
          ]),
        );
        set.facts.offset_bp = offset;
        set.remark(SHIFTED);
        set.remark(TABLE);
        const files = ['-seq', pathOf(set, '.sites'), '-loc', pathOf(set, '.locs'), '-lk', 'new_lk.txt'];
        return command('interval', ...files, '-its', 1_000_000, '-samp', 2000, '-bpen', 5, '-prefix', pathOf(set, '.'));
      },
    };
  },
} satisfies Target;

export const listing: Listing = { label: 'LDhat', about: 'recombination rates', helpRank: 6, menuRank: 11 };
