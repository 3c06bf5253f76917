export const NO_GROUP = -1;

export interface Groups {
  /** In the order of the legend. */
  names: string[];
  /** The index in `names` for each member, or NO_GROUP. */
  of: number[];
}

/** Puts pop2 before pop10, the same way in every locale. */
export function naturalKey(name: string): string {
  return name.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(12, '0'));
}

/** Numbers groups by name, so that a population has one colour and shape in every figure of a result. */
export function groupsOf(labels: readonly (string | null)[]): Groups {
  const keyed = [...new Set(labels)]
    .filter((name) => name !== null)
    .map((name) => [`${naturalKey(name)}\0${name}`, name]);
  const names = keyed.sort(([a], [b]) => (a < b ? -1 : 1)).map(([, name]) => name);
  const indexes = new Map(names.map((name, index) => [name, index]));
  return { names, of: labels.map((name) => (name === null ? NO_GROUP : (indexes.get(name) ?? NO_GROUP))) };
}

export interface GroupRange {
  group: number;
  from: number;
  /** One past the last. */
  to: number;
}

/** Neighbours that are in one group. */
export function runsOf(groups: readonly number[]): GroupRange[] {
  const runs: GroupRange[] = [];
  groups.forEach((group, index) => {
    const last = runs.at(-1);
    if (last?.group === group) last.to = index + 1;
    else runs.push({ group, from: index, to: index + 1 });
  });
  return runs;
}
