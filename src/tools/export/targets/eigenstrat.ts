import { callRow } from '../../../core/formats/writing/alleles.ts';
import { CallFormatter } from '../../../core/formats/writing/call-text.kernel.ts';
import { Spool } from '../../../core/formats/writing/spool.ts';
import { chromosomeKey } from '../../../core/genome/chromosomes.ts';
import type { Block } from '../../../core/genotypes/block.ts';
import { ByteWriter } from '../../../core/text/byte-writer.ts';
import { chromosomeRuns, commandInFolder, lines, stemOf } from '../layout.ts';
import type { Caution, ExportSet, Listing, Remark, Target } from '../target.ts';

const HUMAN_AUTOSOMES = 22;
/** X and Y follow the autosomes, and must stay below MT. */
const MOST_AUTOSOMES = 87;

export interface Placement {
  number: number;
  /** Added to the positions, where chromosomes share a number. */
  offset: number;
  /** Its name is its number. Such chromosomes come in order, and all others have higher numbers. */
  isKept: boolean;
}

/**
 * EIGENSOFT knows chromosomes only as numbers below 100. Names get the free numbers after the numbered ones; where there
 * are too few of those, several chromosomes share one, end to end. `chromosomes` are in genome order.
 */
function placeChromosomes(chromosomes: readonly { chrom: string; to: number }[]): {
  placements: Map<string, Placement>;
  autosomeCount: number;
} {
  const placements = new Map<string, Placement>();
  const isSpecial = (chrom: string): boolean => ['X', 'Y', 'XY', 'MT'].includes(chromosomeKey(chrom));
  const autosomes = chromosomes.filter(({ chrom }) => !isSpecial(chrom));
  const numberOf = (chrom: string): number => (/^\d+$/.test(chromosomeKey(chrom)) ? Number(chromosomeKey(chrom)) : 0);
  let highest = 0;
  for (const [index, { chrom }] of autosomes.entries()) {
    const number = numberOf(chrom);
    const leavesRoom =
      number < MOST_AUTOSOMES ||
      (number === MOST_AUTOSOMES && index === placements.size && index === autosomes.length - 1);
    if (number <= highest || !leavesRoom) continue;
    placements.set(chrom, { number, offset: 0, isKept: true });
    highest = number;
  }

  const named = autosomes.filter(({ chrom }) => !placements.has(chrom));
  const perNumber = Math.ceil(named.length / (MOST_AUTOSOMES - highest));
  let offset = 0;
  named.forEach(({ chrom, to }, index) => {
    if (index % perNumber === 0) [highest, offset] = [highest + 1, 0];
    placements.set(chrom, { number: highest, offset, isKept: false });
    offset += to;
  });

  const autosomeCount = Math.max(highest, HUMAN_AUTOSOMES);
  const special: Record<string, number> = { X: autosomeCount + 1, Y: autosomeCount + 2, MT: 90, XY: 91 };
  for (const { chrom } of chromosomes) {
    if (isSpecial(chrom)) placements.set(chrom, { number: special[chromosomeKey(chrom)], offset: 0, isKept: false });
  }
  return { placements, autosomeCount };
}

/** Rows that start like this are skipped as comments or headings. */
const ID_RULES = { maxLength: 39, badStart: /^#|^(SNP_ID|Indiv_ID|Chr)$/ };
const SEXES: Record<string, string> = { 1: 'M', 2: 'F' };

const SHARED_NUMBERS: Caution = () => ({
  code: 'export-limit',
  level: 'warning',
  seen: 'EIGENSOFT takes at most 87 autosomes, so several scaffolds share each number, end to end, and their positions are shifted.',
});

const DEBIAN_WRAPPER: Remark = {
  label: 'Note',
  describe: () =>
    'On Debian and Ubuntu, start /usr/lib/eigensoft/smartpca: their smartpca is a script with other flags.',
};

function morgans(centimorgans = '0'): string {
  return ((Number(centimorgans) || 0) / 100).toFixed(10).replace(/(\.\d+?)0+$/, '$1');
}

/** Returns a function that gives the .geno and the .snp rows of SNPs on one chromosome. */
function rowFormatter(): (block: Block, placement: Placement) => Uint8Array[] {
  // The digit counts allele 1, which is the reference allele of the .snp.
  const formatter = new CallFormatter(() => ({ a: '2', h: '1', b: '0', missing: '9' }));
  const [geno, snps] = [new ByteWriter(), new ByteWriter()];
  return (block, { number, offset }) => {
    [...block.snps].forEach(({ id, centimorgans, pos, allele1, allele2 }, row) => {
      formatter.write(geno, callRow(block, row), block.sampleCount, formatter.styleOf('', ''));
      geno.newline();
      snps.text(`${id} ${number} ${morgans(centimorgans)} ${pos + offset} ${allele1 || 'X'} ${allele2 || 'X'}\n`);
    });
    return [geno.take(), snps.take()];
  };
}

function writeCompanions(set: ExportSet, autosomeCount: number): void {
  const rows = set.samples.map(({ name, sex, population }) => `${name} ${SEXES[sex] ?? 'U'} ${population.name}`);
  set.create('.ind').write(lines(rows));
  const endings = { genotypename: 'geno', snpname: 'snp', indivname: 'ind', evecoutname: 'evec', evaloutname: 'eval' };
  const paths = Object.entries(endings).map(([key, ending]) => `${key}: ${stemOf(set)}.${ending}`);
  // By default smartpca removes outlying samples, in five rounds.
  set.create('.smartpca.par').write(lines([...paths, 'numoutlieriter: 0', `numchrom: ${autosomeCount}`]));
}

export default {
  program: 'EIGENSOFT',
  files: {
    '.geno': 'the genotypes',
    '.snp': 'their SNPs',
    '.ind': 'their samples',
    '.smartpca.par': 'parameters for smartpca',
  },
  names: { sample: ID_RULES, snp: ID_RULES, pop: { maxLength: 39, badStart: /^#|^Ignore$/ } },
  order: 'genome',
  takesCentimorgans: true,
  haploidAdvice: 'Give smartpca and ADMIXTOOLS the parameter inbreed: YES if all samples are haploid.',
  longestFileName: 199,
  open(set) {
    const { placements, autosomeCount } = placeChromosomes(set.chromosomes);
    set.rename(
      'chrom',
      [...placements.keys()],
      Array.from(placements.values(), ({ number }) => String(number)),
    );
    if ([...placements.values()].some(({ offset }) => offset > 0)) set.caution(SHARED_NUMBERS);
    const files = [set.create('.geno'), set.create('.snp')];
    const format = rowFormatter();
    // Chromosomes that were given a number wait, so that the numbers rise through the file.
    const waiting: Spool[] = [];
    return {
      add(block) {
        for (const part of chromosomeRuns(block)) {
          const placement = placements.get(part.snps.chrom(0)) as Placement;
          const rows = format(part, placement);
          if (placement.isKept) for (const [index, file] of files.entries()) file.write(rows[index]);
          else {
            waiting[placement.number] ??= new Spool(set.workspace.scratchPath('chromosome'));
            waiting[placement.number].append(rows);
          }
        }
        return undefined;
      },
      async finish() {
        for (const spool of waiting.filter(Boolean)) {
          for (const [index, file] of files.entries()) for (const [rows] of spool.read(index)) file.write(rows);
          spool.remove();
          await set.workspace.progress('Exporting', 1);
        }
        writeCompanions(set, autosomeCount);
        set.remark(DEBIAN_WRAPPER);
        return commandInFolder(set, 'smartpca', '-p', `${stemOf(set)}.smartpca.par`);
      },
    };
  },
} satisfies Target;

export const listing: Listing = {
  label: 'EIGENSTRAT',
  about: 'smartpca and ADMIXTOOLS',
  unlinked: true,
  helpRank: 9,
  menuRank: 3,
};
