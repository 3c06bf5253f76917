import { unpackBlock } from '../../src/core/formats/packed/file.ts';
import { withSession } from '../../src/framework/session.ts';
import packTask from '../../src/jobs/data/pack.task.ts';
import { scan } from '../../src/jobs/data/scan.ts';
import { openDataset } from '../../src/steps/input/open-dataset.ts';
import { codesOf } from './genotypes.ts';

/** Reads inputs in this process, as every tool does, into plain arrays. `arrange` may change the data set first. */
export function readAll(inputs, values = {}, arrange = async (_job, dataset) => dataset) {
  return withSession({ threads: 1, memory: values.memory }, {}, async (session) => {
    const context = { ...session, inputs: [inputs].flat(), reads() {} };
    const dataset = await arrange(context, await openDataset(context, values, true));
    const blocks = [];
    const { tally } = await scan(
      context,
      dataset,
      packTask,
      {},
      (bytes) => void blocks.push(unpackBlock(bytes).block),
      {},
    );
    return {
      samples: dataset.samples.map(({ name }) => name),
      columns: dataset.samples.map(({ columns }) => columns),
      populations: dataset.populations,
      origin: dataset.origins[0],
      snps: blocks.flatMap((block) => [...block.snps]),
      calls: blocks.flatMap((block) => codesOf(block)),
      phase: blocks.flatMap((block) => codesOf(block, block.phase ?? new Uint8Array(block.calls.length))),
      blockCount: blocks.length,
      tally,
      summary: session.summary,
      warnings: session.warnings,
    };
  });
}
