import { chromosomeKey } from '../../core/genome/chromosomes.ts';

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
export function placeChromosomes(chromosomes: readonly { chrom: string; to: number }[]): {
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
