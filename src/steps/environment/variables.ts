/** Variables of the environment: columns of numbers in the population file. */
import { dataError } from '../../core/errors.ts';
import { roleOf, titleKey } from '../../core/genotypes/sample-columns.ts';
import type { SampleTable } from '../../core/genotypes/sample-table.ts';
import { correlation, dot, orthonormalise } from '../../core/linalg/vectors.ts';
import { listed, rounded } from '../../core/text/phrases.ts';
import type { Job } from '../../jobs/job.ts';

export interface Variable {
  title: string;
  /** For each sample. */
  values: (number | undefined)[];
}

/** What rasters hold where they have no data. */
const isNoData = (value: number): boolean => [-9999, -99999, -32768].includes(value) || Math.abs(value) > 1e38;
const [MOST_CORRELATION, MOST_VIF] = [0.7, 10];
const MOST_SUGGESTED = 5;
const CODE = /(land(cover|use)|class|code|type|biome|habitat|zone|category|soil|ecoregion)$/;
/** Numbers that sheets hold of the sample or of the laboratory, and not of its place. */
const NOT_ENVIRONMENT =
  /^(id|no|n|x|y|k|age|sex|day|month|year|date|plot|site|run|well|tag|f|fis|het|pc\d+|q\d+)$|(sample|individual|site|pop|family|run)(id|no|number|size)|batch|plate|lane|library|barcode|^index$|cluster|cohort|reads|coverage|meandepth|missing|callrate|weight|^(body|total|fork|standard)?length|^(body)?mass|easting|northing|utm/;

function readVariable(table: SampleTable, wanted: string): Variable {
  const { title } = table.columnNamed(wanted, '--env', 'env');
  const role = roleOf(title);
  const places = role === 'latitude' || role === 'longitude' ? table.places() : undefined;
  if (places) return { title, values: places.ofSample.map((place) => place?.[role as 'latitude' | 'longitude']) };
  const { values } = table.numbers(title, '--env', 'env');
  return { title, values: values.map((value) => (value === undefined || isNoData(value) ? undefined : value)) };
}

/** The columns of --env, each once. Throws for a cell that is no number, and for a column without any. */
export function readVariables(table: SampleTable, wanted: readonly string[]): Variable[] {
  const variables = [
    ...new Map(wanted.map((each) => readVariable(table, each)).map((each) => [each.title, each])).values(),
  ];
  const empty = variables.find(({ values }) => values.every((value) => value === undefined));
  if (empty) throw dataError(`--env: no sample has a value of ${empty.title}.`, { parameter: 'env' });
  return variables;
}

/** The samples that have every variable. */
export function completeSamples(variables: readonly Variable[]): number[] {
  return [...variables[0].values.keys()].filter((at) => variables.every(({ values }) => values[at] !== undefined));
}

/** Among these samples: centred, and of length 1. All 0 where it does not vary. */
export function unitVector({ values }: Variable, samples: readonly number[]): Float64Array {
  const vector = Float64Array.from(samples, (sample) => (values[sample] as number) - (values[samples[0]] as number));
  orthonormalise(vector, [new Float64Array(samples.length).fill(samples.length ** -0.5)]);
  return vector;
}

/** The variance inflation factor of each unit vector: 1 over the share of it that the others leave unexplained. */
export function inflationFactors(units: readonly Float64Array[]): number[] {
  return units.map((own) => {
    const basis: Float64Array[] = [];
    for (const other of units) {
      const rest = other.slice();
      if (other !== own && orthonormalise(rest, basis) > 1e-9) basis.push(rest);
    }
    return orthonormalise(own.slice(), basis) ** -2;
  });
}

function looksLikeCode({ title, values }: Variable): boolean {
  const levels = new Set(values.filter((value) => value !== undefined));
  return CODE.test(titleKey(title)) && levels.size > 2 && [...levels].every(Number.isInteger);
}

export function checkVariables(job: Job, variables: readonly Variable[], samples: readonly number[]): void {
  const codes = variables.filter(looksLikeCode).map(({ title }) => title);
  if (codes.length > 0) {
    job.check({
      code: 'coded-variable',
      level: 'warning',
      title: 'A variable looks like a code',
      seen: `The whole numbers of ${listed(codes)} look like codes of classes.`,
      effect: 'They are taken for amounts, as if class 8 were twice class 4.',
      advice: 'Leave such a column out, or make one of 0 and 1 for each class that matters.',
    });
  }
  const units = variables.map((variable) => unitVector(variable, samples));
  const pairs = units.flatMap((unit, one) =>
    units.slice(0, one).flatMap((other, at) => {
      const r = dot(unit, other);
      return Math.abs(r) > MOST_CORRELATION
        ? `${variables[at].title} with ${variables[one].title} (r = ${rounded(r, 2)})`
        : [];
    }),
  );
  const inflated = inflationFactors(units).flatMap((vif, at) =>
    vif > MOST_VIF ? `${variables[at].title} with the others together (VIF ${rounded(vif, 3)})` : [],
  );
  const found = pairs.length > 0 ? pairs : inflated;
  if (found.length === 0) return;
  job.check({
    code: 'correlated-variables',
    level: 'warning',
    seen: `Some variables go together: ${found.slice(0, 3).join('; ')}${found.length > 3 ? `; and ${found.length - 3} more` : ''}.`,
    effect: 'Their effects cannot be told apart.',
    advice: 'Keep one of each such set.',
  });
}

/**
 * For a new project, in the sheet's order: the columns that most samples have, that are no codes, and that draw no
 * warning beside those before them. Each needs a place of its own, beyond two.
 */
export function suggestedVariables(table: SampleTable): string[] {
  const chosen: Variable[] = [];
  for (const { title } of table.numericColumns()) {
    const variable = readVariable(table, title);
    if (chosen.length === MOST_SUGGESTED || looksLikeCode(variable) || NOT_ENVIRONMENT.test(titleKey(title))) continue;
    const together = [...chosen, variable];
    const samples = completeSamples(together);
    const places = new Set(samples.map((sample) => together.map(({ values }) => values[sample]).join()));
    if (samples.length <= table.names.length / 2 || places.size < together.length + 2) continue;
    const units = together.map((each) => unitVector(each, samples));
    const isApart = units
      .slice(0, -1)
      .every((unit) => Math.abs(correlation(unit, units[chosen.length])) <= MOST_CORRELATION);
    if (isApart && inflationFactors(units).every((vif) => vif <= MOST_VIF)) chosen.push(variable);
  }
  return chosen.map(({ title }) => title);
}
