/** Which statistics a run computes. A test is the indexes of its three or four populations. */
import { type Populations, populationNamed } from '../../core/genotypes/populations.ts';
import { inSetsOf } from '../../framework/parameters.ts';
import { pairsOf } from '../../steps/pair-terms/kernel.ts';
import { requirePopulations } from '../../steps/populations/required.ts';

export interface TestValues {
  f3?: string[];
  f4?: string[];
  outgroup?: string;
}

export function wantsEveryF3({ f3, f4, outgroup }: TestValues): boolean {
  return !f3 && !f4 && outgroup === undefined;
}

/** At most, before any is listed: there can be millions. */
export function testCount(size: number, values: TestValues): number {
  const triples = (among: number): number => (among * (among - 1) * (among - 2)) / 2;
  if (wantsEveryF3(values)) return triples(size);
  return (
    (values.f3?.length ?? 0) / 3 +
    (values.f4?.length ?? 0) / 4 +
    (values.outgroup === undefined ? 0 : triples(size - 1))
  );
}

/** Each of the populations, with each pair of the others. */
function eachWithPairs(populations: readonly number[]): number[][] {
  const pairs = pairsOf(populations.length).map((pair) => pair.map((at) => populations[at]));
  return populations.flatMap((one) => pairs.filter((pair) => !pair.includes(one)).map((pair) => [one, ...pair]));
}

/** The f3 tests come first. */
export function testsOf(populations: Populations, values: TestValues): number[][] {
  const all = [...populations.names.keys()];
  if (wantsEveryF3(values)) {
    requirePopulations(populations, 3, 'f3');
    return eachWithPairs(all);
  }
  const named = (flag: 'f3' | 'f4', size: number): number[][] =>
    inSetsOf(size, values[flag] ?? []).map((names) => names.map((name) => populationNamed(populations, name, flag)));
  let tests = [...named('f3', 3), ...named('f4', 4)];
  if (values.outgroup !== undefined) {
    const outgroup = populationNamed(populations, values.outgroup, 'outgroup');
    requirePopulations(populations, 4, 'f4');
    tests = tests.concat(
      eachWithPairs(all.filter((each) => each !== outgroup)).map(([c, a, b]) => [a, b, c, outgroup]),
    );
  }
  return [...new Map(tests.map((test) => [test.join(), test])).values()];
}
