/** What a project hands to its paper. All of it is plain data, read from the stored results of its steps. */
import type { CheckText } from '../../core/checks.ts';
import type { Method } from '../../core/references.ts';
import type { Swatch, TableView } from '../../figures/model.ts';
import type { Analysis, ToolResult } from '../../framework/tool.ts';

export interface FinishedAnalysis extends ToolResult {
  /** Its name in peas.yaml, by which a figure names its panels. */
  name: string;
  tool: string;
  /** The tool's title, such as "Principal components". */
  title: string;
  question: Analysis['question'];
  /** Where it drew at random. */
  seed?: string;
  checks: CheckText[];
  passes?: CheckText[];
}

export interface SampleFate {
  sample: string;
  pop: string | null;
  kept: boolean;
  /** Why it was left out or relabelled, in words without flags. */
  reason: string | null;
}

export interface PreparedData {
  /** Every sample of the input. */
  samples: SampleFate[];
  /** From the input to each set of SNPs, a row for each filter with its count, in words without flags. */
  filters: TableView;
  /** From what the input held to what was analysed. */
  methods: Method[];
  checks: CheckText[];
  passes?: CheckText[];
}

export interface FigurePlan {
  /** Such as figure-1, which names its files. */
  name: string;
  /** Each is an analysis, for its main figure, or ANALYSIS/ID. */
  panels: string[];
  widthMm?: number;
}

/** `name` is the population's in the data, and `label` the one to print, in which *…* is italic. */
export type PopulationLook = Swatch & {
  label: string;
  /** Its place in the order is nobody's choice, so a heat map may follow its tree. */
  isUnplaced?: boolean;
};

export interface Findings {
  /** Such as the name of the input. */
  title: string;
  /** In their order. */
  populations: PopulationLook[];
  data: PreparedData;
  /** Those that have results, in the order of peas.yaml. */
  analyses: FinishedAnalysis[];
  /** Without any, the paper takes a default set. */
  figures: FigurePlan[];
}
