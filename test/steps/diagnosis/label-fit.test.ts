import { expect, test } from 'vitest';
import { withSession } from '../../../src/framework/session.ts';
import { alleleSharing } from '../../../src/steps/allele-sharing/allele-sharing.ts';
import { likelierLabels } from '../../../src/steps/diagnosis/label-fit.ts';
import { openDataset } from '../../../src/steps/input/open-dataset.ts';
import { runIn } from '../../support/run.ts';
import { workspace } from '../../support/workspace.ts';

async function simulated(values) {
  const space = workspace();
  await runIn(space, 'simulate', [], { snps: 3000, chromosomes: 20, to: 'bed', seed: 5, ...values });
  const { distances } = await withSession({ threads: 1 }, {}, async (session) =>
    alleleSharing(session, await openDataset({ ...session, inputs: [space.path('out.bed')], reads() {} }, {})),
  );
  return { distances, labels: space.table('out.pops.tsv').map(({ pop }) => pop) };
}

const flagged = (distances, labels, leftOut = []) =>
  likelierLabels(distances, { labels, leftOut: new Set(leftOut) }, 3000).flatMap((label, at) =>
    label ? [[at, label]] : [],
  );

test('swapped labels are found, also between populations of unequal size', async () => {
  const { distances, labels } = await simulated({ sizes: '60,8,20' });
  expect(flagged(distances, labels)).toEqual([]);
  const swapped = labels.with(0, 'pop3').with(62, 'pop1').with(80, 'pop2');
  expect(flagged(distances, swapped)).toEqual([
    [0, 'pop1'],
    [62, 'pop2'],
    [80, 'pop3'],
  ]);
  expect(flagged(distances, swapped, [0, 62])).toEqual([[80, 'pop3']]);
});

test('between populations without variation, one SNP does not decide a label, and twenty do', () => {
  const labels = [...'AAAAAABBBBBB'];
  const isLikeB = (sample) => sample === 0 || sample > 5;
  const differingAt = (snps) =>
    labels.flatMap((_, one) =>
      labels.slice(0, one).map((_, other) => (isLikeB(one) === isLikeB(other) ? 0 : snps / 3000)),
    );
  expect(flagged(differingAt(1), labels)).toEqual([]);
  expect(flagged(differingAt(20), labels)).toEqual([[0, 'B']]);
});

test('one gene pool that is split at random gives no flag', async () => {
  const { distances, labels } = await simulated({ samples: 200, populations: 1 });
  for (const groups of [2, 5, 20])
    expect(
      flagged(
        distances,
        labels.map((_, at) => `g${at % groups}`),
      ),
    ).toEqual([]);
});
