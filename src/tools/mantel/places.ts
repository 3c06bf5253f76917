import { dataError } from '../../core/errors.ts';
import { coordinatesOf, type Location } from '../../core/genotypes/coordinates.ts';
import { columnTitles } from '../../core/genotypes/sample-columns.ts';
import { counted, firstFew, grouped } from '../../core/text/phrases.ts';
import { type Dataset, withSamples } from '../../jobs/data/dataset.ts';
import type { Job } from '../../jobs/job.ts';

export type Level = 'pop' | 'sample';

/** The populations or samples that have coordinates, and a data set of just those. */
export interface Places {
  level: Level;
  dataset: Dataset;
  names: string[];
  locations: Location[];
}

/** Three can be ordered in six ways, so p could not fall below 0.17. */
const FEWEST = 4;
export const NOUNS = { pop: 'population', sample: 'sample' };

function checkPlaces(job: Job, { level, names, locations }: Places, { length: populations }: readonly string[]): void {
  const noun = NOUNS[level];
  if (names.length < FEWEST) {
    const advice = level === 'pop' ? ' Give --level sample to compare samples.' : '';
    const problem = `A Mantel test needs at least ${FEWEST} ${noun}s with coordinates, and the data has ${names.length}.`;
    throw dataError(problem + advice, { parameter: level === 'pop' ? 'level' : 'pops' });
  }
  const distinct = new Set(locations.map(({ latitude, longitude }) => `${latitude} ${longitude}`)).size;
  if (distinct === 1) throw dataError(`All ${noun}s have the same coordinates.`, { parameter: 'pops' });
  if (level === 'sample' && distinct <= names.length / 2) {
    job.check({
      code: 'clustered-samples',
      level: 'warning',
      seen: `The ${grouped(names.length)} samples come from only ${counted(distinct, 'place')}.`,
      effect: 'Any difference between places then makes r significant, whether or not it grows with distance.',
      advice: populations >= FEWEST ? 'Give --level pop.' : 'A test of distance itself needs more places.',
    });
  }
  if (names.length === FEWEST) {
    job.check({
      code: 'few-populations',
      level: 'note',
      seen: `${FEWEST} ${noun}s can be ordered in only 24 ways.`,
      effect: 'The p of the Mantel test cannot fall much below 0.04, however close the fit.',
    });
  }
}

export function placesOf(job: Job, input: Dataset, asked?: Level): Places {
  const { samples, populations } = input;
  const coordinates = coordinatesOf(input);
  if (!coordinates) {
    const titles = columnTitles(samples);
    const found = titles.length > 0 ? ` This one has ${firstFew(titles, 8)}.` : '';
    const advice = `Give --pops a table with columns titled lat and lon, in degrees.${found}`;
    throw dataError(`A Mantel test needs coordinates. ${advice}`, { parameter: 'pops' });
  }
  const level = asked ?? (coordinates.ofPopulation.filter(Boolean).length >= FEWEST ? 'pop' : 'sample');
  const all = level === 'pop' ? coordinates.ofPopulation : coordinates.ofSample;
  const allNames = level === 'pop' ? populations.names : samples.map(({ name }) => name);
  const lacking = allNames.filter((_, index) => !all[index]);
  const kept = [...samples.keys()].filter((sample) => all[level === 'pop' ? populations.ofSample[sample] : sample]);
  const places: Places = {
    level,
    dataset: withSamples(input, kept),
    names: allNames.filter((_, index) => all[index]),
    locations: all.filter((location) => location !== undefined),
  };
  checkPlaces(job, places, populations.names);
  if (lacking.length > 0) {
    const seen = `The Mantel test leaves out ${counted(lacking.length, NOUNS[level])} without coordinates: ${firstFew(lacking)}.`;
    job.check({ code: 'no-coordinates', level: 'warning', seen });
  }
  return places;
}
