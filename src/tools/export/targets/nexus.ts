import { alignmentTarget } from '../alignment.ts';
import { lines } from '../layout.ts';
import type { ExportSet, Listing } from '../target.ts';

/** NEXUS has much punctuation, ignores letter case, and takes a number for a taxon's place. */
const NAME_RULES = { forbidden: /[^\w.]/g, badStart: /^[\d.]+$/, ignoreCase: true };

function populationBlock({ samples, populations, labelled }: ExportSet): string[] {
  if (!labelled) return [];
  const parts = populations.map((population) => {
    const members = samples.filter((sample) => sample.population === population);
    return `    ${population.name}: ${members.map(({ name }) => name).join(' ')}`;
  });
  return ['BEGIN SETS;', '  TAXPARTITION populations =', `${parts.join(',\n')};`, 'END;'];
}

export default alignmentTarget({
  program: 'NEXUS',
  names: { sample: NAME_RULES, pop: NAME_RULES },
  ending: '.nex',
  heading: ({ samples }, siteCount) =>
    lines([
      '#NEXUS',
      'BEGIN DATA;',
      `  DIMENSIONS NTAX=${samples.length} NCHAR=${siteCount};`,
      '  FORMAT DATATYPE=DNA MISSING=N GAP=-;',
      '  MATRIX',
    ]),
  title: (name, width) => name.padEnd(width + 1),
  closing: (set) => lines([';', 'END;', ...populationBlock(set)]),
});

export const listing: Listing = {
  label: 'NEXUS',
  about: 'a SNP alignment for PAUP* and SplitsTree',
  alignment: true,
};
