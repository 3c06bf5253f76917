import { isKnown } from '../../../core/formats/writing/alleles.ts';
import { counted } from '../../../core/text/phrases.ts';
import { command, keyPopulationNumbers, lines, pathOf } from '../layout.ts';
import { PhaseInput, withReadBack } from '../phase-input.ts';
import type { Listing, Remark, Target } from '../target.ts';

/** The program fails on a very long P line and then advises removing it. This length is reported, not confirmed. */
const LONGEST_LINE = 500_000;

const NO_POSITIONS: Remark = {
  label: 'Note',
  describe: (n) =>
    `The P line is left out of ${counted(n, 'file')}: it would be too long for fastPHASE, which does not need it.`,
};

export default {
  program: 'fastPHASE',
  ...withReadBack('fastphase', { '.fastphase.inp': 'the genotypes', '.labels': "each sample's population number" }),
  // Its output puts a # before a name.
  names: { sample: { badStart: /^#/ }, pop: {} },
  order: 'chromosome',
  takesAllele: isKnown,
  phase: 'any',
  open(set) {
    const input = new PhaseInput(set, 'fastphase');
    return {
      add: (block) => input.add(block),
      async finish() {
        const positions = input.positionLines();
        const fitting = positions.filter((line) => line.length < LONGEST_LINE);
        set.remark(NO_POSITIONS, positions.length - fitting.length);
        await input.write('.fastphase.inp', fitting);
        set.create('.labels').write(lines([set.samples.map(({ population }) => population.number).join(' ')]));
        keyPopulationNumbers(set);
        const labels = set.populations.length > 1 ? [`-u${pathOf(set, '.labels')}`] : [];
        return command('fastPHASE', ...labels, `-o${pathOf(set, '')}`, pathOf(set, '.fastphase.inp'));
      },
    };
  },
} satisfies Target;

export const listing: Listing = {
  label: 'fastPHASE',
  about: 'haplotypes of whole chromosomes',
  helpRank: 2,
  menuRank: 9,
};
