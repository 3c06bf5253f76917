// The simulated data sets. Each is a .bed with its .bim, .fam and .pops.tsv.
import { measure, peas } from '../measure.mjs';

export const SHAPES = {
  main: { samples: 2500, snps: 100_000 },
  sparse: { samples: 2500, snps: 100_000, missing: 0.3 },
  small: { samples: 300, snps: 25_000 },
  long: { samples: 2500, snps: 1_000_000 },
  wide: { samples: 25_000, snps: 100_000 },
  narrow: { samples: 60, snps: 3_000_000, populations: 4, 'spacing-kb': 1 },
  few: { samples: 60, snps: 500_000, populations: 4, 'spacing-kb': 1 },
  scaffolds: { samples: 96, snps: 200_000, populations: 4, chromosomes: 100_000 },
  admixed: { samples: 1000, snps: 50_000, populations: 5, chromosomes: 20, 'spacing-kb': 60, admixed: 300 },
  groups: { samples: 500, snps: 50_000 },
  hundred: { samples: 100, snps: 20_000, populations: 4, chromosomes: 20, 'spacing-kb': 100, admixed: 20 },
  dense: { samples: 60, snps: 20_000, populations: 2, 'spacing-kb': 0.005 },
  populations: { samples: 3000, snps: 10_000, populations: 300 },
};

export function simulation(shape) {
  const values = { populations: 10, missing: 0.01, 'spacing-kb': 2, ...SHAPES[shape] };
  const flags = Object.entries(values).map(([flag, value]) => `--${flag} ${value}`);
  return `simulate ${flags.join(' ')} --to bed`;
}

export default Object.fromEntries(
  Object.keys(SHAPES).map((name) => [`${name}.bed`, [[], () => measure(peas(`${simulation(name)} --out ${name}`))]]),
);
