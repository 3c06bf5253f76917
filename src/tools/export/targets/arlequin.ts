import { isKnown } from '../../../core/formats/writing/alleles.ts';
import { counted, grouped } from '../../../core/text/phrases.ts';
import { command, haplotypeCells, lines, pathOf, SetRows, titleOf } from '../layout.ts';
import type { Cohort, ExportSet, Listing, Refusal, Target } from '../target.ts';

/** The lower of the two limits that the manual gives. */
const LONGEST_LINE = 100_000;
const MOST_POPULATIONS = 1000;
/** A comment, a quote, or the end of a block. */
const NAME_RULES = { forbidden: /[#"{}]/g };

function refuse({ samples, populations }: Cohort, snpCount: number): Refusal | undefined {
  if (populations.length > MOST_POPULATIONS) {
    const problem = `Arlequin takes at most 1,000 populations, and there are ${grouped(populations.length)}.`;
    return { problem: `${problem} Choose some with --pop, or join some in the population file.` };
  }
  const longestStart = samples.reduce((most, { name }) => Math.max(most, `${name} 1`.length), 0);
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
    'GenotypicData=1',
    `GameticPhase=${Number(set.phased)}`,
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
  refuse,
  open(set) {
    const { samples } = set;
    const rows = new SetRows(set);
    return {
      add: (block) => rows.add(block),
      async finish() {
        const file = set.create('.arp');
        const [first, second] = [0, 1].map((copy) =>
          rows.callWriter((one, two) => haplotypeCells(` ${one}`, ` ${two}`, ' ?')[copy]),
        );
        file.write(profile(set));
        await rows.write(file, (text, sample, row) => {
          const { name, population } = samples[sample];
          if (population !== samples[sample - 1]?.population) {
            const size = samples.filter((each) => each.population === population).length;
            text.text(lines([`SampleName="${population.name}"`, `SampleSize=${size}`, 'SampleData={']));
          }
          first(text.text(`${name} 1`), row);
          second(text.newline().text(' '.repeat(name.length + 2)), row);
          text.text(population === samples[sample + 1]?.population ? '\n' : '\n}\n');
        });
        file.write(structure(set));
        return command('arlecore', pathOf(set, '.arp'), 'arl_run.ars');
      },
    };
  },
} satisfies Target;

export const listing: Listing = { label: 'Arlequin', about: 'AMOVA and diversity', helpRank: 4, menuRank: 6 };
