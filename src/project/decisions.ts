/** What a project's file says of samples and populations now, before a run has followed it. */
import type { Remedy } from '../core/checks.ts';
import { usageError } from '../core/errors.ts';
import { type Assignment, membersByLabel } from '../core/genotypes/populations.ts';
import { paletteOf, swatchAt } from '../figures/palette.ts';
import { formatValue } from '../framework/parameters.ts';
import { lookOf, namesApart, type PopulationLook } from '../steps/sets/look.ts';
import { type Edit, leaveOut, relabel, takeBack } from './file/edit.ts';
import type { Project, ProjectAnalysis } from './project.ts';

/** The samples of the input, with the populations that the data gives them. */
export interface GivenSamples {
  names: readonly string[];
  given: Assignment;
}

function lookUp(pairs: readonly [string, string][]): (name: string) => string | undefined {
  const known = new Map(pairs.map(([name, value]) => [name.normalize('NFC'), value]));
  return (name) => known.get(name.normalize('NFC'));
}

export function decidedAssignment({ samples }: Project, { names, given }: GivenSamples): Assignment {
  const [reasonOf, labelOf, mergedInto] = [samples.leaveOut, samples.relabel, samples.merge].map(lookUp);
  const labels = names.map((name, sample) => labelOf(name) ?? given.labels[sample]);
  return {
    labels: labels.map((label) => label && (mergedInto(label) ?? label)),
    leftOut: new Set([...names.keys()].filter((at) => given.leftOut.has(at) || reasonOf(names[at]) !== undefined)),
  };
}

/** Only for the samples that differ, so that other changes of the file stay. */
export function assignmentEdits(
  project: Project,
  { names, given }: GivenSamples,
  [before, after]: [Assignment, Assignment],
  reasonOf: (sample: number) => string,
): Edit[] {
  const mergedInto = lookUp(project.samples.merge);
  const merged = (label: string | undefined): string | undefined => label && (mergedInto(label) ?? label);
  return names.flatMap((name, sample) => {
    const [label, isOut, edits] = [after.labels[sample], after.leftOut.has(sample), [] as Edit[]];
    if (!isOut && given.leftOut.has(sample))
      throw usageError(
        `${name} is in ${project.data.remove}, the list of samples to remove. Take it out of that file.`,
      );
    if (isOut !== before.leftOut.has(sample)) edits.push(isOut ? leaveOut(name, reasonOf(sample)) : takeBack(name));
    if (label === before.labels[sample]) return edits;
    if (merged(label) !== label) throw usageError(`${label} is merged into ${merged(label)}. Split that first.`);
    return [...edits, relabel(name, label === merged(given.labels[sample]) ? undefined : label)];
  });
}

export interface DecidedPopulation extends PopulationLook {
  /** Those that are not left out. */
  samples: number[];
  /** The populations that were merged into it. */
  parts: string[];
  apart: boolean;
}

/** In their order. One that the last run (`known`) lacked has its usual colour only after the next. */
export function decidedPopulations(
  project: Project,
  assigned: Assignment,
  known: readonly PopulationLook[],
): DecidedPopulation[] {
  const members = membersByLabel(assigned);
  const staying = (name: string): number[] => members.get(name)?.filter((at) => !assigned.leftOut.has(at)) ?? [];
  const names = [...members.keys()].filter((name) => name !== undefined).filter((name) => staying(name).length > 0);
  const usual = known.length > 0 ? known : paletteOf(names.map((name) => ({ name })));
  const palette = names.map(
    (name, at) => usual.find((each) => each.name === name) ?? swatchAt(name, known.length + at),
  );
  return lookOf(palette, project.populations).map((look) => ({
    ...look,
    samples: staying(look.name),
    apart: namesApart(project.populations).includes(look.name.normalize('NFC')),
    parts: project.samples.merge.flatMap(([part, into]) => (into === look.name ? [part] : [])),
  }));
}

/** Whether the file already does what a warning of an earlier run advises. */
export function isFollowed(remedy: Remedy, { samples, data, filters }: Project, analysis?: ProjectAnalysis): boolean {
  const isAmong = (pairs: [string, string][], named: { sample: string }[]): boolean =>
    named.every(({ sample }) => lookUp([...pairs, ...samples.leaveOut])(sample) !== undefined);
  if ('leaveOut' in remedy) return isAmong([], remedy.leaveOut);
  if ('relabel' in remedy) return isAmong(samples.relabel, remedy.relabel);
  const values = { ...data, ...filters, ...analysis?.values };
  return Object.entries(remedy.set).every(([key, value]) => formatValue(values[key] ?? false) === formatValue(value));
}
