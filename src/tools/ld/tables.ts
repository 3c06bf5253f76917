/** The tables by chromosome. Each chromosome is written once it is complete, so that scaffolds take no memory. */
import { ByteWriter } from '../../core/text/byte-writer.ts';
import { tableBytes, writeRow } from '../../core/text/table.ts';
import type { ToolContext } from '../../framework/tool.ts';
import { SectionedFile } from '../../jobs/sectioned-file.ts';
import type { LinkageSetup } from './ld.task.ts';
import {
  addDecay,
  addLinkageTotals,
  type Decay,
  decayCurve,
  emptyDecay,
  emptyLinkageTotals,
  type LinkagePart,
} from './method.ts';
import { DECAY, HISTOGRAM, SUMMARY } from './outputs.ts';
import { histogramRows, type PopulationLinkage, SUMMARY_COLUMNS, summaryCells } from './views.ts';

interface Population extends Omit<PopulationLinkage, 'curve'> {
  /** The last chromosome so far, which the next batch may continue. */
  open?: { chrom: string; decay: Decay };
  decayRows: ByteWriter;
  summaryRows: ByteWriter;
}

export class LinkageTables {
  private readonly setup: LinkageSetup;
  private readonly populations: Population[];
  private readonly decay: SectionedFile;
  private readonly summary: SectionedFile;
  private readonly writeHistograms: (bytes: Uint8Array) => void;

  constructor(context: ToolContext, setup: LinkageSetup) {
    const [decay, histograms, summary] = [DECAY, HISTOGRAM, SUMMARY].map((output) => context.outputs.create(output));
    decay.write(tableBytes([['pop', 'chrom', 'from', 'to', 'pairs', 'mean_r2', 'mean_dprime']]));
    histograms.write(tableBytes([['pop', 'measure', 'from', 'to', 'pairs']]));
    summary.write(tableBytes([SUMMARY_COLUMNS]));
    this.setup = setup;
    this.decay = new SectionedFile(context, decay);
    this.summary = new SectionedFile(context, summary);
    this.writeHistograms = (bytes) => histograms.write(bytes);
    this.populations = setup.populations.map(({ name }) => ({
      ...emptyLinkageTotals(),
      name,
      pooled: emptyDecay(),
      decayRows: new ByteWriter(256),
      summaryRows: new ByteWriter(256),
    }));
  }

  /** Takes the batches in order, with a part for each population. */
  add(parts: readonly LinkagePart[]): void {
    for (const [index, part] of parts.entries()) {
      const population = this.populations[index];
      addLinkageTotals(population, part);
      for (const [chrom, decay] of part.chromosomes) {
        if (population.open?.chrom === chrom) addDecay(population.open.decay, decay);
        else {
          this.closeChromosome(population);
          population.open = { chrom, decay };
        }
      }
    }
    this.flush();
  }

  async finish(): Promise<PopulationLinkage[]> {
    const { binWidth, reach } = this.setup;
    for (const population of this.populations) {
      this.closeChromosome(population);
      this.writeRows(population, 'ALL', population.pooled);
      this.writeHistograms(tableBytes(histogramRows(population)));
    }
    this.flush();
    for (const table of [this.decay, this.summary]) await table.finish();
    return this.populations.map((population) => ({
      ...population,
      curve: decayCurve(population.pooled, binWidth, reach),
    }));
  }

  private closeChromosome(population: Population): void {
    if (!population.open) return;
    addDecay(population.pooled, population.open.decay);
    this.writeRows(population, population.open.chrom, population.open.decay);
  }

  private writeRows({ name, decayRows, summaryRows }: Population, chrom: string, decay: Decay): void {
    const curve = decayCurve(decay, this.setup.binWidth, this.setup.reach);
    for (const { from, to, pairs, meanR2, meanDPrime } of curve)
      writeRow(decayRows, [name, chrom, from, to, pairs, meanR2, meanDPrime]);
    writeRow(summaryRows, [name, chrom, ...summaryCells(decay, curve)]);
  }

  private flush(): void {
    this.decay.append(this.populations.map(({ decayRows }) => decayRows.take()));
    this.summary.append(this.populations.map(({ summaryRows }) => summaryRows.take()));
  }
}
