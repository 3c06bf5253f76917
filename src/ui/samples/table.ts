/** The rows of the Samples screen, for samples and for whole populations. */
import { membersByLabel } from '../../core/genotypes/populations.ts';
import { grouped } from '../../core/text/phrases.ts';
import { naturalKey } from '../../figures/palette.ts';
import type { Calls } from '../../steps/diagnosis/sample-flags.ts';
import { describeRelative, FLAG_WORDS, type Flag } from '../../steps/diagnosis/sample-flags.ts';
import { median } from '../../steps/diagnosis/spread.ts';
import type { Likeness } from './measures.ts';
import type { Edits } from './sheet.ts';

export const NO_POPULATION = 'no population';

export interface Knowledge {
  names: readonly string[];
  edits: Edits;
  flags: Flag[][];
  calls?: Calls;
  likeness?: Likeness;
}

interface Cell {
  text: string;
  /** What it sorts by. Numbers sort from the largest, and NaN last. */
  order: number | string;
}

export interface Row {
  /** Stays the same through edits. */
  id: string;
  samples: number[];
  cells: Cell[];
  isOut: boolean;
  /** In whole sentences, for under the table. */
  told: string;
}

export interface Table {
  headings: string[];
  /** The columns that stand to the right. */
  numeric: number[];
  rows: Row[];
}

const named = (text: string): Cell => ({ text, order: naturalKey(text) });
const number = (value: number | undefined, spell: (value: number) => string): Cell => ({
  text: value === undefined ? '' : Number.isNaN(value) ? 'NA' : spell(value),
  order: value ?? Number.NaN,
});
const share = (value: number | undefined): Cell => number(value, (each) => `${(each * 100).toFixed(1)}%`);
const fraction = (value: number | undefined): Cell => number(value, (each) => each.toFixed(3));

function describeSample(sample: number, { names, edits, flags, likeness }: Knowledge): string {
  const relative = likeness?.closest[sample];
  if (flags[sample].length > 0) return `${names[sample]} ${flags[sample].map(({ told }) => told).join('. It ')}.`;
  const place = `${edits.leftOut.has(sample) ? 'is left out, and has' : 'has'} ${NO_POPULATION}`;
  const label = edits.labels[sample];
  const state = label === undefined ? place : `${edits.leftOut.has(sample) ? 'is left out of' : 'is in'} ${label}`;
  const closest = relative ? ` Closest to it is ${describeRelative(relative, names)}.` : '';
  return `${names[sample]} ${state}.${closest}`;
}

export function sampleTable(knowledge: Knowledge): Table {
  const { names, edits, flags, calls, likeness } = knowledge;
  const rows = names.map((name, sample): Row => {
    const relative = likeness?.closest[sample];
    const isOut = edits.leftOut.has(sample);
    const [first, ...more] = flags[sample].map(({ word }) => word);
    return {
      id: name,
      samples: [sample],
      isOut,
      told: describeSample(sample, knowledge),
      cells: [
        named(name),
        named(edits.labels[sample] ?? '-'),
        share(calls?.missing[sample]),
        fraction(calls?.het[sample]),
        {
          text: relative ? names[relative.other] : '',
          order: relative ? (relative.kinship ?? -relative.distance) : Number.NaN,
        },
        {
          text: isOut ? 'left out' : [first ?? '', ...more].join(', '),
          order: first ? FLAG_WORDS.length - FLAG_WORDS.indexOf(first) : isOut ? 0.5 : 0,
        },
      ],
    };
  });
  return { headings: ['sample', 'pop', 'missing', 'het', 'closest', 'flags'], numeric: [2, 3], rows };
}

export function populationTable({ edits, flags, calls }: Knowledge): Table {
  const rows = [...membersByLabel(edits)].map(([label, samples]): Row => {
    const name = label ?? NO_POPULATION;
    const kept = samples.filter((sample) => !edits.leftOut.has(sample));
    const flagged = samples.filter((sample) => flags[sample].length > 0).length;
    const middle = (values: Float64Array | undefined): number | undefined =>
      values && median((kept.length > 0 ? kept : samples).map((sample) => values[sample]));
    const size = kept.length < samples.length ? `${grouped(kept.length)} of ${grouped(samples.length)}` : undefined;
    return {
      id: name,
      samples,
      isOut: kept.length === 0,
      told: `${name}: missing and het are medians. To merge it with another population, give it that one's name.`,
      cells: [
        named(name),
        number(kept.length, (count) => size ?? grouped(count)),
        share(middle(calls?.missing)),
        fraction(middle(calls?.het)),
        { text: kept.length === 0 ? 'left out' : flagged > 0 ? `${grouped(flagged)} flagged` : '', order: flagged },
      ],
    };
  });
  return { headings: ['population', 'samples', 'missing', 'het', 'flags'], numeric: [1, 2, 3], rows };
}

export interface Sorting {
  column: number;
  reversed: boolean;
}

/** The indexes of the rows, in order. */
export function sortedRows(rows: readonly Row[], { column, reversed }: Sorting): number[] {
  return [...rows.keys()].sort((first, second) => {
    const [a, b] = [rows[first].cells[column].order, rows[second].cells[column].order];
    if (Number.isNaN(a) || Number.isNaN(b)) return Number(Number.isNaN(a)) - Number(Number.isNaN(b));
    return a === b ? 0 : (a < b === (typeof a === 'string')) !== reversed ? -1 : 1;
  });
}
