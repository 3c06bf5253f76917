import { usageError } from '../../core/errors.ts';
import type { Subject } from '../../core/formats/writing/writer.ts';
import { chromosomeKey } from '../../core/genome/chromosomes.ts';
import { membersOf, populationsAmong } from '../../core/genotypes/populations.ts';
import { grouped } from '../../core/text/phrases.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import type { Job } from '../../jobs/job.ts';

/** One way to cut a data set into named parts. */
export interface Splitting {
  groups?: Map<string, number[]>;
  /** Names with the same key are one part. */
  keyOf(name: string): string;
  subjectOf(name: string): Subject;
}

/** Above this, a list of all contigs in every part would outweigh the genotypes. */
const MOST_REPEATED_CONTIGS = 1000;

export function byPopulation({ samples, populations, origins }: Dataset): Splitting {
  if (!populations.labelled) {
    throw usageError('--by pop needs populations. Give a population file with --pops.', { parameter: 'pops' });
  }
  const groups = new Map(membersOf(populations).map((members, index) => [populations.names[index], members]));
  return {
    groups,
    keyOf: (name) => name,
    subjectOf(name) {
      const members = groups.get(name) as number[];
      return {
        samples: members.map((sample) => samples[sample]),
        populations: populationsAmong(populations, members),
        origins,
      };
    },
  };
}

export function byChromosome(job: Job, { samples, populations, origins }: Dataset, writesVcf: boolean): Splitting {
  const contigOf = (line: string): string | undefined => /^##contig=<(?:.*?,)??ID=([^,>]*)/.exec(line)?.[1];
  const contigs = new Map(origins.flatMap(({ vcfHeader = [] }) => vcfHeader.map((line) => [contigOf(line), line])));
  const isTrimmed = writesVcf && contigs.size > MOST_REPEATED_CONTIGS + 1;
  const trimmed = origins.map(({ vcfHeader }) => vcfHeader?.filter((line) => contigOf(line) === undefined));
  if (isTrimmed) {
    job.say(
      'Note',
      `The header declares over ${grouped(MOST_REPEATED_CONTIGS)} contigs; each file keeps only its own.`,
    );
  }
  const originsFor = (chrom: string): Dataset['origins'] =>
    origins.map((origin, index) => ({ ...origin, vcfHeader: trimmed[index]?.concat(contigs.get(chrom) ?? []) }));
  return {
    keyOf: chromosomeKey,
    subjectOf: (chrom) => ({
      samples,
      populations,
      origins: isTrimmed ? originsFor(chrom) : origins,
      chromosomes: [chrom],
    }),
  };
}
