/** The flags that choose SNPs, and what of them matched nothing. */
import { max, range } from 'd3-array';
import { dataError } from '../../core/errors.ts';
import { asIds, type ListReading, readSnpList, type UnclearList } from '../../core/formats/snp-list.ts';
import { chromosomeKey } from '../../core/genome/chromosomes.ts';
import { HUMAN_NUMBERS, parseRegion, type SnpSelection } from '../../core/genome/selection.ts';
import { counted, firstFew, grouped, listed } from '../../core/text/phrases.ts';
import type { InputValues } from '../../framework/input-parameters.ts';
import type { Dataset, Reading } from '../../jobs/data/dataset.ts';
import { scan } from '../../jobs/data/scan.ts';
import type { Job } from '../../jobs/job.ts';
import listedTask from './listed-snps.task.ts';

type ListFlag = 'extract' | 'exclude';

/** Reads the table as the genotypes bear out: "2 30" may be a place, two IDs, or an ID and its score. */
async function settle(
  job: Job,
  files: Dataset,
  { rows, places }: UnclearList,
  file: string,
  parameter: ListFlag,
): Promise<ListReading> {
  const [ids, chromosomes] = [new Set<string>(), new Set<string>()];
  let placed = 0;
  const setup = { cells: asIds(rows).list, places: places?.list };
  const merge = (part: { ids: string[]; placed: number; chromosomes: string[] }): void => {
    for (const id of part.ids) ids.add(id);
    for (const chrom of part.chromosomes) chromosomes.add(chrom);
    placed += part.placed;
  };
  const bare = { ...files, plan: { parts: files.plan.parts, selection: {}, withDetails: false }, onRead: undefined };
  await scan(job, bare, listedTask, setup, merge, { label: 'Matching the list' });

  const columns = range(max(rows, ({ length }) => length) ?? 0).map((column) => {
    const cells = rows.flatMap((row) => row[column] ?? []);
    return {
      found: new Set(cells.filter((cell) => ids.has(cell))).size,
      isNumbers: cells.every((cell) => /^\d+$/.test(cell)),
    };
  });
  const best = max(columns, ({ found }) => found) ?? 0;
  const byId = (): ListReading => asIds(rows, (column) => !columns[column].isNumbers || columns[column].found === best);
  const onChromosomes = rows.filter(([first]) => chromosomes.has(chromosomeKey(first))).length;
  if (!places || columns.some(({ found, isNumbers }) => found > 0 && !isNumbers)) return byId();
  const isPlinkMap = columns.length > 3 && columns[1].found === rows.length;
  const idsFit =
    isPlinkMap || columns[0].found > onChromosomes || rows.every((cells) => cells.every((cell) => ids.has(cell)));
  if (!idsFit) return places;
  if (placed === 0) return byId();
  const found = `the list can be read as IDs, and also as places such as ${places.examples[0]}, and the genotypes have both.`;
  throw dataError(`${found} Put the titles CHROM and POS above the places, or give the IDs one on each line.`, {
    file,
    parameter,
  });
}

/** `found` counts the SNPs that the list named; `isWhole` says that no other flag took any away first. */
function checkList(job: Job, file: string, { size, examples }: ListReading, found: number, isWhole: boolean): void {
  if (found === 0 && examples.length > 0) {
    job.check({
      code: 'unmatched-names',
      level: isWhole ? 'warning' : 'note',
      seen: `Nothing in ${file} matched ${isWhole ? 'a SNP' : 'one of the chosen SNPs'}, so it left none out. It starts with ${examples.join(', ')}.`,
      advice: isWhole ? 'Check that it names the SNPs and chromosomes as the genotypes do.' : undefined,
    });
  } else if (isWhole && size !== undefined && found < size) {
    const seen = `${grouped(size - found)} of the ${counted(size, 'SNP')} in ${file} ${size - found === 1 ? 'is' : 'are'} not in the data.`;
    job.check({ code: 'unmatched-names', level: 'note', seen });
  }
}

function checkChromosomes(job: Job, flag: string, names: readonly string[], { tally }: Reading): void {
  const unmet = names.filter((name) => !tally[`on ${name}`]);
  if (unmet.length === 0) return;
  const numbered = unmet.filter((name) => tally[`on ${HUMAN_NUMBERS[chromosomeKey(name)]}`]);
  const numbers = numbered.map((name) => HUMAN_NUMBERS[chromosomeKey(name)]);
  const meant = `The data has ${listed(numbers)}, as PLINK numbers the human ${listed(numbered)}. If that is what they are, give ${flag} ${numbers.join()}.`;
  job.check({
    code: 'unmatched-names',
    level: 'warning',
    seen: `No SNP lies on ${unmet.length > 1 ? 'chromosomes' : 'chromosome'} ${firstFew(unmet, 8)}, which had no effect on the choice of SNPs.`,
    advice: numbers.length > 0 ? meant : `Check the names in ${flag}; peas info lists the chromosomes.`,
  });
}

/** `files` are the inputs one after another. `check` takes the first full pass over the chosen data. */
export async function chooseSnps(
  job: Job,
  files: Dataset,
  values: InputValues,
): Promise<{ selection: SnpSelection; check(reading: Reading): void }> {
  const { chr, notChr, region, autosomes, biallelic } = values;
  const read = async (parameter: ListFlag): Promise<(ListReading & { file: string }) | undefined> => {
    const file = values[parameter];
    if (file === undefined) return undefined;
    const list = await readSnpList(file);
    for (const check of list.checks) job.check(check);
    if (!('rows' in list)) return { ...list, file };
    const settled = await settle(job, files, list, file, parameter);
    job.say('Note', `${file} was read as ${settled.list.regions ? 'places' : 'IDs'}, such as ${settled.examples[0]}.`);
    return { ...settled, file };
  };
  if (values.passOnly && !files.origins.some(({ format, vcfHeader }) => vcfHeader || format === 'pgen')) {
    job.check({
      code: 'unused-flag',
      level: 'warning',
      seen: '--pass-only has no effect, since this format has no FILTER.',
    });
  }
  const [extract, exclude] = [await read('extract'), await read('exclude')];
  return {
    selection: {
      extract: extract?.list,
      exclude: exclude?.list,
      region: region === undefined ? undefined : parseRegion(region),
      ...{ chr, notChr, autosomes, biallelic },
    },
    check(reading) {
      const { snpCount, tally } = reading;
      const isWhole = !(chr || region || tally.notChr || tally.autosomes || tally.notPassed || tally.manyAlleles);
      if (extract) checkList(job, extract.file, extract, snpCount + (tally.exclude ?? 0), isWhole);
      if (exclude) checkList(job, exclude.file, exclude, tally.exclude ?? 0, isWhole && !extract);
      if (autosomes && isWhole) {
        const seen = 'No SNP lies on a chromosome named X, Y, XY, MT, Z or W, so all were taken for autosomal.';
        job.check({
          code: 'unmatched-names',
          level: 'note',
          seen,
          advice: 'Where those have numbers or other names, give them to --not-chr.',
        });
      }
      // With --region, other chromosomes may have gone unread.
      if (chr && !region) checkChromosomes(job, '--chr', chr, reading);
      if (notChr && !tally.unread) checkChromosomes(job, '--not-chr', notChr, reading);
    },
  };
}
