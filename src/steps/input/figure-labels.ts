import { cellsOfColumn, columnTitles, findGrouping, populationColours } from '../../core/genotypes/sample-columns.ts';
import { firstFew, quoted } from '../../core/text/phrases.ts';
import { paletteOf, parseColour } from '../../figures/palette.ts';
import type { Labels } from '../../framework/labels.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import type { Job } from '../../jobs/job.ts';

/** The colours of a run's figures follow the population file's own colours and grouping, where it has them. */
export function labelsOf(job: Job, dataset: Dataset): Labels {
  const { samples, populations } = dataset;
  const [grouping, colours] = [findGrouping(dataset), populationColours(dataset)];
  const unknown = [...new Set(colours.values())].filter((cell) => !parseColour(cell)).map((cell) => quoted(cell));
  if (unknown.length > 0) {
    job.say(
      'Note',
      `Figures do not use the population file's ${firstFew(unknown)}, since a colour is #rrggbb or a name such as teal.`,
    );
  }
  const styles = populations.names.map((name, at) => ({
    name,
    group: grouping?.ofPopulation[at],
    colour: colours.get(name),
  }));
  const columns = columnTitles(samples).map((title) => ({
    title,
    cells: cellsOfColumn(samples, title).map((cell) => cell ?? null),
  }));
  return { palette: paletteOf(styles), samples: samples.map(({ name }) => name), columns };
}
