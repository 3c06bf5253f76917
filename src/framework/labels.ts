import type { Swatch } from '../figures/model.ts';

/** What a run knows of its samples, from which its figures take their colours. Opening the data fills it in. */
export interface Labels {
  palette: Swatch[];
  samples: string[];
  /** The columns of the population file, with a cell for each sample. */
  columns: { title: string; cells: (string | null)[] }[];
}

export function noLabels(): Labels {
  return { palette: [], samples: [], columns: [] };
}
