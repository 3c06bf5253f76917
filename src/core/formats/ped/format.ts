import type { Format } from '../format.ts';

export default {
  name: 'ped',
  title: 'PLINK .ped',
  manual: { files: "`.ped` with `.map` or Haploview's `.info`", allele1: 'The commoner allele' },
  endings: ['.ped'],
  companions: ['.map', '.info'],
  holds: { pedigree: true, centimorgans: true },
  text: { evidence: 'shape' },
  outputs: [
    {
      name: 'ped',
      endings: ['.ped', '.map'],
      order: 'chromosomes',
      writer: async () => (await import('./write.ts')).pedWriter,
    },
  ],
} satisfies Format;
