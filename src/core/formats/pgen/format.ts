import type { Format } from '../format.ts';

export default {
  name: 'pgen',
  title: 'PLINK 2 .pgen',
  manual: { files: 'PLINK 2 `.pgen`, `.pvar` or `.pvar.zst`, `.psam`', allele1: '`REF`' },
  endings: ['.pgen'],
  companions: ['.pvar', '.pvar.zst', '.psam'],
  holds: { phase: true, pedigree: true, centimorgans: true, populations: true },
  packed: true,
  binary: { recognise: (start) => start[0] === 0x6c && start[1] === 0x1b && start[2] > 1 },
} satisfies Format;
