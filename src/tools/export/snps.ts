import { dataError } from '../../core/errors.ts';
import { formatNamed, isPackedReader } from '../../core/formats/registry.ts';
import { checkMemory } from '../../core/limits.ts';
import { counted } from '../../core/text/phrases.ts';
import { plainlyAccepted } from '../../core/text/short-names.ts';
import { Texts } from '../../core/text/texts.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { withoutDetails } from '../../jobs/data/dataset.ts';
import { inGenomeOrder } from '../../jobs/data/genome-order.ts';
import { packedCopy } from '../../jobs/data/packed-copy.ts';
import { scan } from '../../jobs/data/scan.ts';
import namesTask from '../../jobs/data/snp-names.task.ts';
import { type Survey, surveyDataset } from '../../jobs/data/survey.ts';
import type { Job } from '../../jobs/job.ts';
import type { ExportRecord } from './record.ts';
import type { Target } from './target.ts';

/** A rough size of a name, its short form and its place in the set that keeps them distinct. */
const NAME_BYTES = 200;

/** The data set in the order that the target needs, and quick to read again. */
export async function arrangeSnps(
  job: Job,
  input: Dataset,
  target: Target,
): Promise<{ dataset: Dataset; survey: Survey }> {
  const formats = input.origins.map(({ format }) => formatNamed(format));
  // Of all details only genetic positions are exported, and whole VCF lines would be a heavy way to have none.
  const withDetails = input.plan.withDetails && formats.some(({ holds }) => holds.centimorgans);
  const light = { ...input, plan: { ...input.plan, withDetails } };
  const isQuick = light.plan.parts.every(({ reader }) => isPackedReader(reader));
  const dataset = isQuick ? light : await packedCopy(job, light);
  if (target.order === 'input') return { dataset, survey: await surveyDataset(job, dataset) };
  return inGenomeOrder(job, dataset, { orderChromosomes: target.order === 'genome' });
}

export function checkPositions(job: Job, { program, positions }: Target, { withoutPosition, snpCount }: Survey): void {
  if (!positions || withoutPosition === 0) return;
  if (positions === 'needed' && withoutPosition === snpCount) {
    throw dataError(`${program} needs the positions of the SNPs for this, and the input has none.`);
  }
  const seen = `${counted(withoutPosition, 'SNP has', 'SNPs have')} no position, so ${program} cannot place them.`;
  job.check({ code: 'no-positions', level: 'warning', seen });
}

export function sayPhase(job: Job, { program, phase }: Target, survey: Survey): void {
  if (survey.phasedHeterozygotes === 0) return;
  if (phase && survey.phased) job.say('Phase', 'kept');
  else if (phase === 'any')
    job.say('Phase', 'known only in part; it is kept in the order of the rows, but not declared');
  else
    job.say(
      'Dropped',
      `the phase, ${phase ? 'since some heterozygotes lack it' : `which this ${program} format cannot hold`}`,
    );
}

/** Every SNP's name for the target, in order; undefined where it holds none. */
export async function nameSnps(
  job: Job,
  { dataset, survey }: { dataset: Dataset; survey: Survey },
  target: Target,
  record: ExportRecord,
): Promise<Texts | undefined> {
  if (!target.names.snp) return undefined;
  const what = `Keeping the names of ${counted(survey.snpCount, 'SNP')} distinct`;
  checkMemory(survey.snpCount * NAME_BYTES, job.memoryBytes, what, 'export fewer at a time with --chr');
  const parts: Texts[] = [];
  await scan(job, withoutDetails(dataset), namesTask, {}, (part) => void parts.push(new Texts(part)), {
    label: 'Naming SNPs',
  });
  const names = Texts.concatenate(parts.splice(0));
  return plainlyAccepted(names, target.names.snp)
    ? names
    : Texts.of(record.shorten('snp', names.all(), target.names.snp));
}
