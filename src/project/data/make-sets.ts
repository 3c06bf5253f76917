/** The data step: reads the input, applies the decisions and the filters, and writes the sets of SNPs into a folder. */
import { isAbsolute, relative } from 'node:path';
import { VERSION } from '../../core/installation.ts';
import type { Swatch } from '../../figures/model.ts';
import { inputParameters } from '../../framework/input-parameters.ts';
import { movePaths, type Values } from '../../framework/parameters.ts';
import { runTool } from '../../framework/run.ts';
import type { RunOptions } from '../../framework/session.ts';
import type { RunReport, ToolContext, ToolResult } from '../../framework/tool.ts';
import { canHaveReads, type Dataset } from '../../jobs/data/dataset.ts';
import { fingerprintOf } from '../../jobs/fingerprint.ts';
import { type OutputFile, type OutputName, Outputs } from '../../jobs/outputs.ts';
import { clearAbandonedStaging } from '../../jobs/staging.ts';
import type { StoredFormat } from '../../jobs/stored.ts';
import { SNP_FATES, snpFatesHeader } from '../../steps/filtering/present.ts';
import { type InputContext, openDataset } from '../../steps/input/open-dataset.ts';
import { labelsOf } from '../../steps/input/sheet.ts';
import { decided, labelsOfSamples, relabelled } from '../../steps/sets/decisions.ts';
import { LOOK_FILE, lookOf, lookText, namesApart } from '../../steps/sets/look.ts';
import {
  bitOf,
  DESCRIPTION_FORMAT,
  SET_FILES,
  SET_FORMAT,
  SET_NAMES,
  type SetDescription,
  setFileName,
} from '../../steps/sets/set-file.ts';
import { checkPopulations } from '../mistakes.ts';
import type { Project } from '../project.ts';
import { digestOf } from '../steps/contents.ts';
import { filesNamed } from '../steps/state.ts';
import { chooseSets, type SnpSets } from './analyse.ts';
import { type SetValues, setsDefinition } from './parameters.ts';
import { presentSets, writeSnpLists } from './present.ts';
import { DATA_FORMAT, DATA_RESULTS } from './results.ts';

export interface SetsRequest extends Pick<Project, 'inputs' | 'samples' | 'populations'> {
  /** Of a project, so that a misspelt population is refused before any work. */
  analyses?: Project['analyses'];
  lineOf?: Project['lineOf'];
  values: Values;
}

export interface MadeSets {
  report: RunReport;
  /** A digest of the samples and SNPs of each set. */
  sets: Record<string, string>;
  /** In the order in which the populations first appear, with their usual colours. */
  palette: Swatch[];
  /** Every population before any sample was left out. */
  labels: string[];
}

/** The filters' own files, which follow a prefix elsewhere, have whole names here. */
class FolderOutputs extends Outputs {
  override create(name: OutputName): OutputFile {
    return super.create({
      ...name,
      ending: name.ending === SNP_FATES.ending ? 'snps.tsv' : name.ending.replace(/^\./, ''),
    });
  }
}

function store<T>({ outputs }: ToolContext, ending: string, about: string, format: StoredFormat<T>, content: T): void {
  outputs.write({ ending, about, kind: 'other' }, `${JSON.stringify({ formatVersion: format.version, ...content })}\n`);
}

function describe(request: SetsRequest, folder: string, read: Set<string>, sets: SnpSets): SetDescription {
  const { opened, dataset, kept } = sets.filtering;
  const fromFolder = (path: string): string => (isAbsolute(path) ? path : relative(folder, path));
  const given = Object.keys(inputParameters).flatMap((key) =>
    request.values[key] ? [[key, request.values[key]]] : [],
  );
  return {
    peasVersion: VERSION,
    inputs: request.inputs.map(fromFolder),
    values: movePaths(inputParameters, Object.fromEntries(given), fromFolder),
    decisions: request.samples,
    files: [...read]
      .map(fingerprintOf)
      .map(({ path, bytes, fingerprint }) => ({ path: fromFolder(path), bytes, fingerprint })),
    origins: opened.origins.map(({ vcfHeader, ...origin }) => ({
      ...origin,
      vcfHeader: vcfHeader?.filter((line) => !line.startsWith('##contig')),
    })),
    samples: dataset.samples,
    labels: dataset.populations.labelled ? labelsOfSamples(dataset).map((label) => label ?? null) : null,
    places: [...kept.keys()].filter((sample) => kept[sample]),
    chosenSamples: opened.samples.length,
    chunks: sets.chunks,
    hasReads: canHaveReads(opened),
    pruned:
      sets.pruned === undefined
        ? undefined
        : { r2: Number(request.values.pruneR2), windowKb: Number(request.values.pruneKb) },
    copy: sets.copy,
  };
}

/** `onReads` is told of each file before it is read. */
export async function makeSets(
  request: SetsRequest,
  folder: string,
  options: RunOptions,
  onReads?: (path: string) => void,
): Promise<MadeSets> {
  const made = {} as Omit<MadeSets, 'report'>;
  const run = async (given: ToolContext, values: SetValues): Promise<ToolResult> => {
    const read = new Set<string>();
    let labelled = {} as Dataset;
    const context: ToolContext & InputContext = {
      ...given,
      reads(path) {
        given.reads(path);
        if (!read.has(path)) onReads?.(path);
        read.add(path);
      },
      decide(all, choose) {
        labelled = all;
        const labels = [all, relabelled(all, request.samples)].flatMap(labelsOfSamples);
        made.labels = [...new Set(labels)].filter((label) => label !== undefined);
        checkPopulations(request, made.labels);
        return decided(all, request.samples, choose);
      },
    };
    for (const [, path] of filesNamed(inputParameters, values as Values)) context.reads(path);
    const { outputs } = context;
    const fates = outputs.create(SNP_FATES);
    fates.write(snpFatesHeader(values));
    const sets = await chooseSets(context, await openDataset(context, values), values, {
      fates,
      copy: () => outputs.create({ ending: SET_FILES.copy, kind: 'other', about: 'the genotypes, packed' }),
    });
    const { dataset } = sets.filtering;
    const { palette } = labelsOf(context, dataset);
    made.palette = dataset.populations.names.flatMap((name) => palette.find((swatch) => swatch.name === name) ?? []);
    const description = describe({ ...request, values: values as Values }, folder, read, sets);
    const samples = JSON.stringify([description.samples, description.labels, description.chunks]);
    made.sets = Object.fromEntries(
      SET_NAMES.map((set) => [
        set,
        digestOf(
          samples,
          set === 'unlinked' ? JSON.stringify([description.pruned]) : '',
          sets.members.map((bits) => bits & bitOf(set)),
        ),
      ]),
    );

    const apart = namesApart(request.populations);
    for (const set of SET_NAMES) {
      store(context, setFileName(set), `the set ${set}, as the input of any tool`, SET_FORMAT, { set });
      if (apart.length > 0)
        store(context, setFileName(set, apart), 'the same, without the samples set apart', SET_FORMAT, { set, apart });
    }
    await writeSnpLists(context, sets);
    const { results, facts, headlines } = presentSets(context, sets, labelled, request.samples, values);
    store(context, DATA_RESULTS, 'tables and methods, for the report', DATA_FORMAT, results);
    store(context, SET_FILES.description, 'how the sets are read', DESCRIPTION_FORMAT, description);
    outputs.write({ ending: SET_FILES.members, kind: 'other', about: 'which sets hold each SNP' }, sets.members);
    outputs.write(
      { ending: LOOK_FILE, kind: 'other', about: 'the order, names and colours of populations' },
      lookText(lookOf(made.palette, request.populations)),
    );
    return { facts, headlines, views: [results.filters], methods: results.methods };
  };
  clearAbandonedStaging(folder);
  const outputs = new FolderOutputs(folder.replace(/\/*$/, '/'), request.values.force === true);
  const tool = { ...setsDefinition, run: run as never };
  const report = await runTool(
    { tool: tool.name, inputs: request.inputs, values: request.values },
    { ...options, tool, outputs },
  );
  return { ...made, report };
}
