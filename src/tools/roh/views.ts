import { populationOf } from '../../core/genotypes/populations.ts';
import { grouped } from '../../core/text/phrases.ts';
import type { RunsView } from '../../figures/model.ts';
import { type Homozygosity, RUN_FIELDS } from './analyse.ts';
import { lengthOf } from './method.ts';

const MOST_ROWS = 60;
const MOST_CHROMOSOMES = 60;
const MOST_RUNS_A_ROW = 150;

/** The indexes of the `most` largest values above 0, in their own order. */
function largest(values: readonly number[], most: number): number[] {
  const order = [...values.keys()].filter((at) => values[at] > 0).sort((a, b) => values[b] - values[a]);
  return order.slice(0, most).sort((a, b) => a - b);
}

/** Undefined where there is no run to draw. */
export function runsView(
  { samples, populations, chromosomes, runs }: Homozygosity,
  froh: readonly number[],
): RunsView | undefined {
  const drawn = largest(
    chromosomes.map(({ from, to }) => lengthOf(from, to)),
    MOST_CHROMOSOMES,
  );
  const placeOf = new Map(drawn.map((chromosome, place) => [chromosome, place]));
  const chosen = largest(froh, MOST_ROWS).sort(
    (a, b) => populations.ofSample[a] - populations.ofSample[b] || froh[b] - froh[a],
  );
  let isThinned = false;
  const rows = chosen.map((sample) => {
    const own: [number, number, number][] = [];
    for (let at = 0; at < runs[sample].length; at += RUN_FIELDS) {
      const [chromosome, from, to] = runs[sample].slice(at, at + 3);
      if (placeOf.has(chromosome)) own.push([placeOf.get(chromosome) as number, from, to]);
    }
    isThinned ||= own.length > MOST_RUNS_A_ROW;
    const longest = largest(
      own.map(([, from, to]) => lengthOf(from, to)),
      MOST_RUNS_A_ROW,
    );
    const group = populations.labelled ? (populationOf(populations, sample) ?? null) : null;
    return { name: samples[sample].name, group, runs: longest.map((at) => own[at]) };
  });
  if (rows.every((row) => row.runs.length === 0)) return undefined;
  const captions = [
    rows.length < samples.length &&
      `The ${grouped(rows.length)} of ${grouped(samples.length)} samples with most of their genome in runs.`,
    drawn.length < chromosomes.length && `Only the ${MOST_CHROMOSOMES} longest chromosomes are drawn.`,
    isThinned && `Of a sample's runs, the ${MOST_RUNS_A_ROW} longest are drawn.`,
  ];
  return {
    kind: 'runs',
    id: 'roh',
    title: 'Runs of homozygosity',
    caption: captions.filter(Boolean).join(' ') || undefined,
    chromosomes: drawn.map((at) => ({
      name: chromosomes[at].chrom,
      from: chromosomes[at].from,
      to: chromosomes[at].to,
    })),
    rows,
  };
}
