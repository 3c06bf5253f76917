import { isKnown } from '../../../core/formats/writing/alleles.ts';
import { command, pathOf } from '../layout.ts';
import { PhaseInput, withReadBack } from '../phase-input.ts';
import type { Listing, Remark, Target } from '../target.ts';

const KNOWN_PHASE: Remark = {
  label: 'Note',
  describe: () => 'Each row is a known haplotype. PHASE infers the phase anew unless you add -k999.',
};

export default {
  program: 'PHASE',
  ...withReadBack('phase', { '.phase.inp': 'the genotypes' }),
  names: { sample: {} },
  order: 'chromosome',
  takesAllele: isKnown,
  phase: 'any',
  positions: 'used',
  needsCalls: true,
  open(set) {
    const input = new PhaseInput(set, 'phase');
    return {
      add: (block) => input.add(block),
      async finish() {
        await input.write('.phase.inp', [...input.positionLines(), 'S'.repeat(input.snpCount)]);
        if (set.phased) set.remark(KNOWN_PHASE);
        return command('PHASE', pathOf(set, '.phase.inp'), pathOf(set, '.phase.out'));
      },
    };
  },
} satisfies Target;

export const listing: Listing = { label: 'PHASE', about: 'haplotypes of a short region', helpRank: 1, menuRank: 8 };
