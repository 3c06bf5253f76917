import { sampleTable } from '../../core/genotypes/sample-table.ts';
import { firstFew, quoted } from '../../core/text/phrases.ts';
import { paletteOf, parseColour } from '../../figures/palette.ts';
import type { Labels } from '../../framework/run-record.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import type { Job } from '../../jobs/job.ts';

/** The colours of a run's figures follow the population file's own colours and grouping, where it has them. */
export function labelsOf(job: Job, dataset: Dataset): Labels {
  const table = sampleTable(dataset);
  const [grouping, colours] = [table.grouping(), table.colours()];
  const unknown = [...new Set(colours)].flatMap((cell) => (cell && !parseColour(cell) ? quoted(cell) : []));
  if (unknown.length > 0) {
    job.say(
      'Note',
      `Figures do not use the population file's ${firstFew(unknown)}, since a colour is #rrggbb or a name such as teal.`,
    );
  }
  const styles = table.populations.names.map((name, at) => ({
    name,
    group: grouping?.ofPopulation[at],
    colour: colours[at],
  }));
  return { palette: paletteOf(styles), samples: table.names, columns: table.columns };
}
