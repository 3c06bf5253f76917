/** Mistakes in peas.yaml that only the disk or the data can show. Each gets its line too. */
import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { type Failure, usageError } from '../core/errors.ts';
import { mainFile } from '../core/formats/companions.ts';
import { didYouMean, nearestWord } from '../core/text/nearest.ts';
import { firstFew, quoted } from '../core/text/phrases.ts';
import { inputParameters } from '../framework/input-parameters.ts';
import { allParameters } from '../framework/tool.ts';
import { DATA_STEP, keyInFile, PROJECT_FILE, type Project, stepFolder, withoutFlags } from './project.ts';
import { ifPossible } from './steps/contents.ts';
import { filesNamed, type ProjectState } from './steps/state.ts';

/** Stops for a file that the project names and that is not there. */
export function checkFiles({ folder, inputs, data, analyses, lineOf }: Project): void {
  const named = [
    ...inputs.map((path) => ({ path, keys: ['data', 'input'] })),
    ...filesNamed(inputParameters, data).map(([key, path]) => ({ path, keys: ['data', keyInFile(key)] })),
    ...analyses.flatMap(({ name, tool, values, needs }) =>
      filesNamed(allParameters(tool), values)
        .filter(([, path]) => !needs.some((need) => path.includes(`${stepFolder(need)}/`)))
        .map(([key, path]) => ({ path, keys: ['analyses', name, keyInFile(key)] })),
    ),
  ];
  for (const { path, keys } of named) {
    if (existsSync(ifPossible(() => mainFile(resolve(folder, path))) ?? resolve(folder, path))) continue;
    const near = nearestWord(basename(path), ifPossible(() => readdirSync(resolve(folder, dirname(path)))) ?? []);
    const advice = near
      ? `Did you mean ${join(dirname(path), near)}?`
      : `Paths start at the folder of ${PROJECT_FILE}.`;
    throw usageError(`there is no file ${path}. ${advice}`, { file: PROJECT_FILE, line: lineOf(...keys) });
  }
}

/** Stops for a misspelt population, and returns a warning for those that are merely gone. */
export function checkPopulations(
  { populations, analyses = [], lineOf }: Pick<Project, 'populations'> & Partial<Project>,
  labels: readonly string[],
): string[] {
  const listed = populations.map(({ name }) => name.normalize('NFC'));
  const known = labels.map((label) => label.normalize('NFC'));
  const unknown = listed.filter((name) => !known.includes(name));
  for (const name of unknown) {
    const advice = didYouMean(
      name,
      known.filter((label) => !listed.includes(label)),
    );
    const place = lineOf && { file: PROJECT_FILE, line: lineOf('populations', name) ?? lineOf('populations') };
    if (advice) throw usageError(`the data has no population ${quoted(name)}.${advice}`, place);
  }
  for (const { name, tool, values } of analyses.filter(
    (analysis) => !analysis.values.pops && !analysis.values.popColumn,
  )) {
    // A lone name, such as an outgroup, may be a sample's.
    const keys = Object.entries(allParameters(tool)).filter(
      ([, { kind, populations: takes }]) => kind === 'texts' && takes && takes !== 'groups',
    );
    for (const [key] of keys) {
      for (const given of (values[key] ?? []) as string[]) {
        const advice = known.includes(given.normalize('NFC')) ? '' : didYouMean(given, known);
        const place = { file: PROJECT_FILE, line: lineOf?.('analyses', name, keyInFile(key)) };
        if (advice) throw usageError(`the data has no population ${quoted(given)}.${advice}`, place);
      }
    }
  }
  if (unknown.length === 0) return [];
  const has = known.length > 0 ? ` It has ${firstFew(known, 12)}.` : '';
  return [`${PROJECT_FILE} lists populations that the data lacks, to no effect: ${firstFew(unknown)}.${has}`];
}

/** The steps that `only` names and all that they need; without it, all. */
export function chosenSteps(state: ProjectState, only: readonly string[] = state.steps): Set<string> {
  const chosen = new Set(only);
  for (const step of chosen) {
    if (!state.steps.includes(step)) {
      const advice = didYouMean(step, state.steps) || ` The steps are ${state.steps.join(', ')}.`;
      throw usageError(`--only: there is no step ${quoted(step)}.${advice}`);
    }
    for (const need of state.needs(step)) chosen.add(need);
  }
  return chosen;
}

/** A step's failure in the words of the project's file, with the line that would mend it. */
export function placedInFile({ lineOf }: Project, step: string, failure: Failure): Failure {
  if (failure.kind !== 'usage' && failure.kind !== 'data') return failure;
  const key = keyInFile(failure.parameter ?? '');
  const places =
    step === DATA_STEP
      ? [
          ['samples', key, failure.found ?? ''],
          ['samples', key],
          ['data', key],
          ['filters', key],
        ]
      : [['analyses', step, key], ['analyses', step], ['figures']];
  const line = places.map((keys) => lineOf(...keys)).find(Boolean);
  return {
    ...failure,
    problem: withoutFlags(failure.problem),
    ...(line && !failure.file && { file: PROJECT_FILE, line }),
  };
}
