import type { Format } from '../format.ts';

export default {
  name: 'axiom',
  title: 'Axiom',
  manual: {
    files: 'The genotypes that Axiom Analysis Suite exports as text',
    allele1: '`Allele_A`, or the commoner base',
  },
  endings: ['.txt'],
  holds: { strand: true },
  text: { evidence: 'signature' },
} satisfies Format;
