import { dataError } from '../../core/errors.ts';
import type { Coordinates } from '../../core/genotypes/coordinates.ts';
import type { SampleTable } from '../../core/genotypes/sample-table.ts';
import { firstFew } from '../../core/text/phrases.ts';

/** `what` is the subject of the refusal, such as "A map". */
export function neededCoordinates(table: SampleTable, what: string): Coordinates {
  const coordinates = table.places();
  if (coordinates) return coordinates;
  const titles = table.columns.map(({ title }) => title);
  const found = titles.length > 0 ? ` This one has ${firstFew(titles, 8)}.` : '';
  const advice = `Give --pops a table with columns titled lat and lon, in degrees.${found}`;
  throw dataError(`${what} needs coordinates. ${advice}`, { parameter: 'pops' });
}
