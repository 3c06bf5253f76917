import { max } from 'd3-array';
import { isKnown } from '../../../core/formats/writing/alleles.ts';
import { pooledAlleleCounter } from '../../../core/genotypes/allele-counts.kernel.ts';
import { counted, grouped } from '../../../core/text/phrases.ts';
import { command, halfMissingCells, lines, pathOf, SetRows, titleOf } from '../layout.ts';
import type { Caution, Cohort, ExportSet, Listing, Refusal, Target } from '../target.ts';

/** The lower of the two limits that the manual gives. */
const LONGEST_LINE = 100_000;
const MOST_POPULATIONS = 1000;
/** A comment, a quote, or the end of a block. */
const NAME_RULES = { forbidden: /[#"{}]/g };

/** Arlequin's default for the share of a locus's gene copies that may be missing. */
const MOST_MISSING = 0.05;
const MANY_UNUSED = 0.2;

const UNUSED: Caution = (unused, among) => ({
  code: 'export-limit',
  level: unused > among * MANY_UNUSED ? 'warning' : 'note',
  seen: `Arlequin will use only ${grouped(among - unused)} of the ${counted(among, 'SNP')}: the other ${grouped(unused)} exceed its limit of 5% missing.`,
  advice: 'Raise the allowed missing level in its settings, or choose the SNPs yourself with peas filter --geno.',
});

function refuse({ samples, populations }: Cohort, snpCount: number): Refusal | undefined {
  if (populations.length > MOST_POPULATIONS) {
    const problem = `Arlequin takes at most 1,000 populations, and there are ${grouped(populations.length)}.`;
    return { problem: `${problem} Choose some with --pop, or join some in the population file.` };
  }
  const longestStart = max(samples, ({ name }) => `${name} 1`.length) ?? 0;
  const mostSnps = Math.floor((LONGEST_LINE - 1 - longestStart) / 2);
  if (snpCount <= mostSnps) return undefined;
  const limit = `Arlequin reads lines of at most ${grouped(LONGEST_LINE)} characters, or ${counted(mostSnps, 'SNP')}`;
  return { problem: `${limit}, and there are ${grouped(snpCount)}.`, mostSnps };
}

function profile(set: ExportSet): string {
  return lines([
    '[Profile]',
    `Title="${titleOf(set)}"`,
    `NbSamples=${set.populations.length}`,
    'DataType=STANDARD',
    ...(set.ploidy === 'haploid' ? ['GenotypicData=0'] : ['GenotypicData=1', `GameticPhase=${Number(set.phased)}`]),
    'LocusSeparator=WHITESPACE',
    "MissingData='?'",
    '[Data]',
    '[[Samples]]',
  ]);
}

function structure({ populations }: ExportSet): string {
  const members = populations.map(({ name }) => `"${name}"`);
  return lines(['[[Structure]]', 'StructureName="All populations"', 'NbGroups=1', 'Group={', ...members, '}']);
}

export default {
  program: 'Arlequin',
  files: { '.arp': 'the project, with the genotypes' },
  names: { sample: NAME_RULES, pop: NAME_RULES },
  order: 'input',
  groupsSamples: true,
  takesAllele: isKnown,
  phase: 'complete',
  keepsHaploid: () => true,
  refuse,
  open(set) {
    const { samples } = set;
    const rows = new SetRows(set);
    const countAlleles = pooledAlleleCounter(samples.length);
    const copies = samples.length * (set.ploidy === 'haploid' ? 1 : 2);
    return {
      add(block) {
        const unused = countAlleles(block).alleles.filter((called) => (copies - called) / copies > MOST_MISSING);
        set.caution(UNUSED, unused.length, block.snps.length);
        return rows.add(block);
      },
      async finish() {
        const file = set.create('.arp');
        const [first, second] = [0, 1].map((copy) =>
          rows.callWriter((one, two) => halfMissingCells(` ${one}`, ` ${two}`, ' ?')[copy]),
        );
        file.write(profile(set));
        await rows.write(file, (text, sample, row) => {
          const { name, population } = samples[sample];
          if (population !== samples[sample - 1]?.population) {
            const size = samples.filter((each) => each.population === population).length;
            text.text(lines([`SampleName="${population.name}"`, `SampleSize=${size}`, 'SampleData={']));
          }
          first(text.text(`${name} 1`), row);
          if (set.ploidy !== 'haploid') second(text.newline().text(' '.repeat(name.length + 2)), row);
          text.text(population === samples[sample + 1]?.population ? '\n' : '\n}\n');
        });
        file.write(structure(set));
        return command('arlecore', pathOf(set, '.arp'), 'arl_run.ars');
      },
    };
  },
} satisfies Target;

export const listing: Listing = { label: 'Arlequin', about: 'AMOVA and diversity', helpRank: 4, menuRank: 6 };
