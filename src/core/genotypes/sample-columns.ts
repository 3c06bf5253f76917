/** What the title of a sheet's column says that it holds. */

export interface Column {
  title: string;
  /** For each sample. Undefined where its cell is empty or NA. */
  cells: (string | undefined)[];
}

/** Titles are the same when their keys are: `Super Population` and `super_population`. */
export function titleKey(title: string): string {
  return title.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
}

const IN_DEGREES = '(dd|deg|degrees|dec|decimal|decimaldegrees|wgs84|[nsew])?';

/** What the keys of titles look like. */
export const TITLES = {
  latitude: new RegExp(`^(decimal|dec|gps|geo)?(lat|latitude)${IN_DEGREES}$`),
  longitude: new RegExp(`^(decimal|dec|gps|geo)?(lon|long|lng|longitude)${IN_DEGREES}$`),
  hemisphere:
    /^(ns|ew|northsouth|eastwest|hem|hemisphere(lat|lon|long|ns|ew|\d)?|(lat|latitude|lon|long|longitude)(ns|ew|dir|direction|hem|hemi|hemisphere|ref))$/,
  colour: /^(pop(ulation)?)?colou?rs?$/,
  sex: /^(sex|gender)$/,
  ploidy: /^ploidy(level)?$/,
  replicate: /^(replicates?|replicateof|duplicateof)$/,
  grouping:
    /^((super|meta)?(pop|population|group)|grouping|region|continent|cluster|(sub)?species|lineage|clade|ecotype)s?(code|id|name|label)?$/,
};

export type Role = keyof typeof TITLES;

export function roleOf(title: string): Role | undefined {
  return (Object.keys(TITLES) as Role[]).find((role) => TITLES[role].test(titleKey(title)));
}

export function isNoValue(cell: string): boolean {
  return /^(NA|N\/A|#N\/A|[.?-]|)$/.test(cell);
}
