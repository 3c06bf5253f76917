import { isNoValue, TITLES, titleKey } from '../../genotypes/sample-columns.ts';
import type { Sample } from '../../genotypes/samples.ts';
import { isNeutral, sampleField } from './titles.ts';

export interface SampleColumns {
  /** Indices into the titles; -1 where there is none. */
  name: number;
  population: number;
  sampleOf(cells: readonly string[], name: string): Sample;
}

/** What the titled cells say of a sample. Each stays with it, so that tools find coordinates and groups there. */
export function sampleColumns(titles: readonly string[]): SampleColumns {
  const firstOf = (...tests: ((title: string) => boolean)[]): number =>
    tests.map((test) => titles.findIndex(test)).find((column) => column >= 0) ?? -1;
  const name = firstOf(
    (title) => sampleField(title) === 'name',
    isNeutral,
    (title) => sampleField(title) === undefined,
  );
  const population = firstOf(
    (title) => sampleField(title) === 'population',
    (title) => /^(group|cluster|site|locality|location)(code|id|name)?$/.test(titleKey(title)),
    (title) => TITLES.grouping.test(titleKey(title)),
  );
  const sampleOf = (cells: readonly string[], name: string): Sample => {
    const sample: Sample = { name };
    if (!isNoValue(cells[population] ?? '')) sample.population = cells[population].normalize('NFC');
    if (titles.some((title) => sampleField(title) !== 'name' && title !== '')) {
      sample.columns = Object.fromEntries(
        titles.map((title, column) => [title || String(column + 1), cells[column] ?? '']),
      );
    }
    return sample;
  };
  return { name, population, sampleOf };
}
