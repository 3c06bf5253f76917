/** What the data step keeps for the workbench and the paper. */
import * as z from 'zod/mini';
import type { Method } from '../../core/references.ts';
import type { TableView, View } from '../../figures/model.ts';
import type { SummaryLine } from '../../framework/tool.ts';
import type { StoredFormat } from '../../jobs/stored.ts';
import type { SetName } from '../../steps/sets/set-file.ts';

export interface SampleFate {
  sample: string;
  pop: string | null;
  kept: boolean;
  /** Why it was left out or relabelled, in words without flags. */
  reason: string | null;
}

export interface DataResults {
  /** Every sample of the input. */
  samples: SampleFate[];
  snps: Record<SetName, number>;
  /** From the input to each set, a row for each filter with its count. */
  filters: TableView;
  /** That table, the samples by population, and the distributions on which the filters cut. */
  views: View[];
  methods: Method[];
  summary: SummaryLine[];
}

export const DATA_RESULTS = 'data.json';

const list = <T>(): z.ZodMiniType<T[]> => z.custom<T[]>(Array.isArray);

export const DATA_FORMAT: StoredFormat<DataResults> = {
  name: "the results of a project's data step",
  version: 1,
  schema: z.object({
    samples: list<SampleFate>(),
    snps: z.object({ all: z.number(), common: z.number(), unlinked: z.number() }),
    filters: z.custom<TableView>((view) => (view as TableView | undefined)?.kind === 'table'),
    views: list<View>(),
    methods: list<Method>(),
    summary: list<SummaryLine>(),
  }),
};
