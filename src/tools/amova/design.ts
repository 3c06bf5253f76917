import { dataError } from '../../core/errors.ts';
import { findGrouping, groupingBy } from '../../core/genotypes/sample-columns.ts';
import { counted, firstFew, grouped, rounded } from '../../core/text/phrases.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import type { Job } from '../../jobs/job.ts';
import { SIGNIFICANT } from '../../steps/populations/permutations.ts';
import { poolNames } from '../../steps/populations/pools.ts';
import { requirePopulations } from '../../steps/populations/required.ts';
import { type Design, waysToGroup } from './method.ts';

export interface GroupValues {
  group?: string[];
  groupColumn?: string;
}

interface Groups {
  /** For each population. */
  names: string[];
  source: string;
  parameter: string;
}

/** A population that is in no group is a group of its own. */
function groupsAskedFor(job: Job, dataset: Dataset, { group, groupColumn }: GroupValues): Groups | undefined {
  const populations = dataset.populations.names;
  if (group) {
    const poolOf = poolNames(dataset.populations, group);
    return { names: populations.map((name) => poolOf.get(name) ?? name), source: 'by --group', parameter: 'group' };
  }
  if (groupColumn === 'none') return undefined;
  const grouping = groupColumn === undefined ? findGrouping(dataset) : groupingBy(dataset, groupColumn);
  if (!grouping) return undefined;
  const alone = populations.filter((_, population) => grouping.ofPopulation[population] === undefined);
  if (alone.length > 0) {
    const seen = `The column ${grouping.column} is empty for ${firstFew(alone)}, so each is a group of its own.`;
    job.check({ code: 'unlabelled-samples', level: 'warning', seen });
  }
  const names = populations.map((name, population) => grouping.ofPopulation[population] ?? `${name} alone`);
  return { names, source: `from column ${grouping.column}`, parameter: 'groupColumn' };
}

function checkGroups(job: Job, groupOf: number[], count: number, { parameter }: Groups, permutations: number): void {
  if (count === 1 || count === groupOf.length) {
    const problem = count === 1 ? 'All populations are in one group' : 'Each population is a group of its own';
    throw dataError(`${problem}, so groups cannot be told from populations. Group them otherwise, or not at all.`, {
      parameter,
    });
  }
  const ways = waysToGroup(groupOf);
  if (permutations === 0 || 1 / ways < SIGNIFICANT) return;
  job.check({
    code: 'few-populations',
    level: 'note',
    seen: `${counted(groupOf.length, 'population')} can form such groups in only ${grouped(ways)} ways.`,
    effect: `The p of ΦCT cannot fall much below ${rounded(1 / ways, 2)}, however distinct the groups are.`,
  });
}

/** Every sample of the data set has a population. `groups` has the names, and is empty without a grouping. */
export function designOf(
  job: Job,
  dataset: Dataset,
  values: GroupValues & { permutations: number },
): Design & { groups: string[] } {
  const { names, ofSample } = dataset.populations;
  requirePopulations(dataset.populations, 2, 'AMOVA');
  if (names.length === ofSample.length) {
    throw dataError('AMOVA needs a population with two or more samples, and each has one.', { parameter: 'pops' });
  }
  const populationOf = [...ofSample];
  const asked = groupsAskedFor(job, dataset, values);
  if (!asked) return { populationOf, groupOf: names.map(() => 0), groups: [] };
  const groups = [...new Set(asked.names)];
  const groupOf = asked.names.map((name) => groups.indexOf(name));
  checkGroups(job, groupOf, groups.length, asked, values.permutations);
  const members = (group: number): string => firstFew(names.filter((_, population) => groupOf[population] === group));
  const listed = groups.map((name, group) => `${name} (${members(group)})`);
  job.say('Groups', `${grouped(groups.length)} ${asked.source}: ${firstFew(listed, 6)}`);
  return { populationOf, groupOf, groups };
}
