import { createContext, useContext } from 'react';
import { MARK_KEYS } from '../keys/groups.ts';
import { useKeys } from '../keys/use-keys.tsx';

/** The samples of the run in view, and those that have been marked in its tables and figures. */
export interface Marking {
  marked: ReadonlySet<string>;
  /** The sample of that name, or else the members of that population; with `isPopulation` only the latter. */
  samplesOf(name: string, isPopulation?: boolean): string[];
  isSample(name: string): boolean;
  toggle(samples: string[]): void;
}

/** Absent where the run read no genotypes, or they are no longer there. */
export const MarkingContext = createContext<Marking | undefined>(undefined);

export function useMarking(): Marking | undefined {
  return useContext(MarkingContext);
}

/** `*` for all of them, `+` for some. */
export function markOf(marking: Marking | undefined, samples: readonly string[]): string {
  const count = samples.filter((sample) => marking?.marked.has(sample)).length;
  return count === 0 ? ' ' : count === samples.length ? '*' : '+';
}

/** Offers to mark the samples under the cursor. */
export function useMarkKey(samples: string[], active = true): void {
  const marking = useMarking();
  useKeys(
    MARK_KEYS,
    { mark: marking && samples.length > 0 && (() => marking.toggle(samples)) },
    { active, hints: { mark: markOf(marking, samples) === '*' ? 'unmark' : 'mark' } },
  );
}
