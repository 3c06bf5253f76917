/** The shards run one after another in this process. test/framework/background/slurm.test.ts gives them to Slurm. */
import { mkdirSync, renameSync } from 'node:fs';
import { expect, test } from 'vitest';
import { toolNamed } from '../../../src/framework/registry.ts';
import { PartialWriter, partialPath } from '../../../src/jobs/slurm/partials.ts';
import { ShareDone, shardRunner } from '../../../src/jobs/slurm/shard-runner.ts';
import { contentsOf, copySample, RECORDS } from '../../support/faults.ts';
import { randomCalls, vcfOf } from '../../support/genotypes.ts';
import { runIn } from '../../support/run.ts';
import { SHARDED_RUNS } from '../../support/sharding.ts';
import { workspace } from '../../support/workspace.ts';

async function runInShards(space, name, input, values, shards, beforeMerge = () => ({})) {
  const plan = { folder: space.path('shards'), stages: (await toolNamed(name)).shardableStages(values), shards };
  mkdirSync(plan.folder);
  const run = (own, options) =>
    runIn(space, name, input, values, {
      ...options,
      dropOutputs: !!own,
      wrapRunner: (...local) => shardRunner(...local, plan, own),
    });
  for (let stage = 1; stage <= plan.stages; stage++) {
    for (let shard = shards; shard >= 1; shard--) {
      const writer = new PartialWriter(partialPath(plan.folder, stage, shard));
      const ending = await run({ stage, shard, writer }).catch((error) => error);
      if (ending instanceof ShareDone) writer.finish();
      writer.close();
      if (!(ending instanceof ShareDone)) throw ending;
    }
  }
  expect(space.exists('sharded')).toBe(false);
  return run(undefined, beforeMerge(plan));
}

test.for(Object.entries(SHARDED_RUNS))('%s gives the same bytes with more shards than chunks', async ([name, own]) => {
  const space = workspace();
  copySample(space);
  const values = { ...own, pops: 'pops.tsv', seed: 3 };
  const local = await runIn(space, name, 'in.vcf.gz', { ...values, out: 'local/run' });
  const sharded = await runInShards(space, name, 'in.vcf.gz', { ...values, out: 'sharded/run' }, 5);
  expect(contentsOf(space, 'sharded', RECORDS)).toEqual(contentsOf(space, 'local', RECORDS));
  expect([sharded.summary, sharded.warnings, sharded.facts]).toEqual([local.summary, local.warnings, local.facts]);
});

test.for(['stats', 'ind-dist'])('%s names the true line of a fault that lies in a later shard', async (name) => {
  const space = workspace();
  const calls = randomCalls({ snps: 3000, samples: 60 });
  calls[2900][4] = '0/x';
  space.write('bad.vcf', vcfOf(calls));
  await expect(runInShards(space, name, 'bad.vcf', {}, 3)).rejects.toMatchObject({
    failure: { line: 2904, sample: 's5' },
  });
});

test("the merge waits for a shard's file that appears late, as on NFS", async () => {
  const space = workspace();
  copySample(space);
  const hideUntilMissed = ({ folder }) => {
    const [file, hidden] = [partialPath(folder, 1, 2), space.path('hidden')];
    renameSync(file, hidden);
    return { onProgress: ({ stage }) => stage.startsWith('Waiting for a shard') && renameSync(hidden, file) };
  };
  await runInShards(space, 'stats', 'in.vcf.gz', { out: 'sharded/run' }, 2, hideUntilMissed);
  await runIn(space, 'stats', 'in.vcf.gz', { out: 'local/run' });
  expect(space.exists('hidden')).toBe(false);
  expect(contentsOf(space, 'sharded', RECORDS)).toEqual(contentsOf(space, 'local', RECORDS));
});
