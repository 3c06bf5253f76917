/** The order, names and colours of a project's populations. */
import * as z from 'zod/mini';
import type { Swatch } from '../../figures/model.ts';
import type { StoredFormat } from '../../jobs/stored.ts';

export interface PopulationChoice {
  /** As the data has it. */
  name: string;
  /** The name to print, in which *…* is italic. */
  label?: string;
  colour?: string;
  /** Its samples form no population, so only the analyses of individuals take them. */
  apart?: boolean;
}

export function namesApart(choices: readonly PopulationChoice[]): string[] {
  return choices.flatMap(({ name, apart }) => (apart ? name.normalize('NFC') : [])).sort();
}

export type PopulationLook = Swatch & { label: string };

export const LOOK_FILE = 'populations.json';

export const LOOK_FORMAT: StoredFormat<{ populations: PopulationLook[] }> = {
  name: 'the look of populations',
  version: 1,
  schema: z.object({
    populations: z.array(z.object({ name: z.string(), label: z.string(), colour: z.string(), shape: z.number() })),
  }),
};

/** The chosen populations first. The others keep their order, and all keep the colours that nobody chose. */
export function lookOf(palette: readonly Swatch[], choices: readonly PopulationChoice[]): PopulationLook[] {
  const places = new Map(choices.map(({ name }, place) => [name.normalize('NFC'), place]));
  const placeOf = ({ name }: Swatch): number => places.get(name.normalize('NFC')) ?? choices.length;
  return palette
    .toSorted((a, b) => placeOf(a) - placeOf(b))
    .map((swatch) => {
      const { label = swatch.name, colour = swatch.colour } = choices[placeOf(swatch)] ?? {};
      return { name: swatch.name, label, colour, shape: swatch.shape };
    });
}

export function lookText(populations: PopulationLook[]): string {
  return `${JSON.stringify({ formatVersion: LOOK_FORMAT.version, populations }, null, 2)}\n`;
}
