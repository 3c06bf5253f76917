import { populationOf } from '../../core/genotypes/populations.ts';
import { ByteWriter } from '../../core/text/byte-writer.ts';
import { writeRow } from '../../core/text/table.ts';
import type { ToolContext } from '../../framework/tool.ts';
import type { Output } from '../../framework/tool-outputs.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { figureOutput } from '../../steps/report/figure-files.ts';
import { parseKs } from './parameters.ts';
import type { Solution } from './solutions.ts';
import { barsId } from './views.ts';

export const FIT_COLUMNS = ['k', 'loglik', 'starts', 'agreeing', 'cv_error'];

const SHARE_TABLE: Output = {
  ending: '.ancestry.tsv',
  kind: 'table',
  about: "each sample's share from each cluster",
  help: 'k sample pop cluster share',
};
const FIT_TABLE: Output = {
  ending: '.ancestry-fit.tsv',
  kind: 'table',
  about: 'how well each K fits',
  help: FIT_COLUMNS.join(' '),
};
export const SNP_TABLE: Output = {
  ending: '.ancestry-snps.tsv',
  kind: 'table',
  about: 'the SNPs of the .P files',
  help: 'snp chrom pos a1 a2 a2_freq, for each row of the .P files',
};

const sharesFile = (k: number | string): Output => ({
  ending: `.${k}.Q`,
  kind: 'other',
  about: 'the shares, as ADMIXTURE writes them',
});
const frequenciesFile = (k: number | string): Output => ({
  ending: `.${k}.P`,
  kind: 'other',
  about: "each cluster's frequency of a2, likewise",
});
const barsFile = (k: number | string): Output => figureOutput(barsId(k), 'the shares as stacked bars');

type Asked = { k?: string; cv?: number };

const forEachK = (output: (k: number | string) => Output): Output<Asked> => ({
  ...output('<K>'),
  endings: ({ k }) => (k === undefined ? [] : parseKs(k).map((each) => output(each).ending)),
});

export const ANCESTRY_OUTPUTS: Output<Asked>[] = [
  SHARE_TABLE,
  FIT_TABLE,
  forEachK(sharesFile),
  forEachK(frequenciesFile),
  SNP_TABLE,
  forEachK(barsFile),
  {
    ...figureOutput('ancestry-cv', 'the cross-validation error against K'),
    when: ({ k, cv }) => k !== undefined && cv !== 0 && parseKs(k).length > 1,
  },
];

const ROWS_PER_WRITE = 1 << 15;

/** Numbers from 0 to 1 with six decimals and spaces between them, a row for each entry of the columns. */
async function writeMatrix(context: ToolContext, output: Output, columns: readonly Float64Array[]): Promise<void> {
  const [file, writer] = [context.outputs.create(output), new ByteWriter()];
  const rowCount = columns[0].length;
  for (let row = 0; row < rowCount; row++) {
    for (let column = 0; column < columns.length; column++) {
      // 0.5 is written as 10500000, which then loses its first digit to make room for the point.
      const start = writer.length;
      const bytes = writer.integer(1e7 + Math.round(columns[column][row] * 1e6)).reserve(1);
      bytes[start] = bytes[start + 1];
      bytes[start + 1] = '.'.charCodeAt(0);
      writer.text(column + 1 < columns.length ? ' ' : '\n');
    }
    if (row % ROWS_PER_WRITE < ROWS_PER_WRITE - 1) continue;
    file.write(writer.take());
    await context.progress(`Writing ${output.ending}`, row / rowCount);
  }
  file.write(writer.take());
}

export async function writeSolutions(
  context: ToolContext,
  { samples, populations }: Dataset,
  placed: readonly number[],
  solutions: readonly Solution[],
  starts: number,
): Promise<void> {
  const [isPlaced, writer] = [new Set(placed), new ByteWriter()];
  writeRow(writer, ['k', 'sample', 'pop', 'cluster', 'share']);
  for (const { clusters, shares } of solutions) {
    for (const [sample, { name }] of samples.entries()) {
      for (const [cluster, own] of shares.entries()) {
        const share = isPlaced.has(sample) ? own[sample] : null;
        writeRow(writer, [clusters, name, populationOf(populations, sample) ?? null, cluster + 1, share]);
      }
    }
  }
  context.outputs.write(SHARE_TABLE, writer.take());

  writeRow(writer, FIT_COLUMNS);
  for (const { clusters, logLikelihood, agreeing, cvError } of solutions) {
    // The usual six digits would hide the differences between fits.
    writer.integer(clusters).tab().text(logLikelihood.toFixed(1)).tab();
    writeRow(writer, [starts, agreeing, cvError]);
  }
  context.outputs.write(FIT_TABLE, writer.take());

  for (const { clusters, shares, frequencies } of solutions) {
    const known = shares.map((own) => own.map((share, sample) => (isPlaced.has(sample) ? share : 1 / clusters)));
    await writeMatrix(context, sharesFile(clusters), known);
    await writeMatrix(context, frequenciesFile(clusters), frequencies);
  }
}
