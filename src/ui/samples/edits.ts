/** What the Samples screen changes, apart from its drawing. An edit makes a new value, so undo is a list of them. */
import type { Assignment } from '../../core/genotypes/populations.ts';

export interface Edits extends Assignment {
  /** The column of the population file from which the labels started. */
  column?: string;
}

/** Takes the samples back if all of them are out, and otherwise leaves them all out. */
export function withLeftOutToggled(edits: Edits, samples: readonly number[]): Edits {
  return { ...edits, leftOut: toggledIn(edits.leftOut, samples) };
}

export function toggledIn<T>(set: ReadonlySet<T>, members: readonly T[]): Set<T> {
  const changed = new Set(set);
  const holdsAll = members.every((member) => set.has(member));
  for (const member of members) holdsAll ? changed.delete(member) : changed.add(member);
  return changed;
}

/** Reassigning, renaming and merging are all this, on some samples or on all of a population. */
export function withLabel(edits: Edits, samples: readonly number[], label: string | undefined): Edits {
  const moved = new Set(samples);
  return { ...edits, labels: edits.labels.map((old, sample) => (moved.has(sample) ? label : old)) };
}

export function sameLabels(first: Edits['labels'], second: Edits['labels']): boolean {
  return first.every((label, sample) => label === second[sample]);
}

/** Why a name cannot be a population's, if it cannot. */
export function nameProblem(name: string): string | undefined {
  if (/^(NA|N\/A|#N\/A|[.?-])$/.test(name)) return 'A population file reads this as no population.';
  if (name.includes(',')) return 'A comma would cut the name in two in a list of populations.';
  return name.length > 100 ? 'This name is too long.' : undefined;
}
