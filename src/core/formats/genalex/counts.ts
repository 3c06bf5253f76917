import { cellsOf, type Separator } from '../../text/cells.ts';
import type { Head } from '../reader.ts';

export interface Counts {
  line: number;
  separator: Separator;
  locusCount: number;
  sampleCount: number;
  sizes: number[];
}

/** GenAlEx's first row has the numbers of loci, samples and populations, and then the size of each population. */
export function findCounts({ lines }: Head): Counts | undefined {
  for (const { bytes, number: line } of lines.slice(0, 5)) {
    for (const separator of ['\t', ',', ';'] as const) {
      const cells = cellsOf(bytes, separator, 2048).map((cell) =>
        /^[1-9]\d{0,8}$/.test(cell) ? Number(cell) : Number.NaN,
      );
      const [locusCount, sampleCount, populationCount] = cells;
      const sizes = cells.slice(3, 3 + populationCount);
      const isWhole =
        locusCount > 0 && sizes.length === populationCount && sizes.reduce((a, b) => a + b, 0) === sampleCount;
      // Any row of small numbers may add up so; here only the regions' sizes can follow, which add up too.
      const regions = cells.slice(4 + populationCount).filter((size) => size > 0);
      if (isWhole && [0, sampleCount].includes(regions.reduce((a, b) => a + b, 0))) {
        return { line, separator, locusCount, sampleCount, sizes };
      }
    }
  }
  return undefined;
}
