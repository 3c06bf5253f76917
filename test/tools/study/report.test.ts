import { expect, test } from 'vitest';
import { drifted, labelled } from '../../support/drifted.ts';

const textOf = (markup) =>
  markup
    .replace(/<[^>]*>/g, ' ')
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))
    .replace(/\s+/g, ' ');
const chapter = (space, id) =>
  textOf(new RegExp(`<h2 id="${id}">[\\s\\S]*?</section>`).exec(space.read('out.html'))[0]);
const threePopulations = (snps = 400) =>
  drifted(
    [8, 8, 8].map((size) => ({ size, drift: 0.1 })),
    { snps },
  );

test('the methods go from the counts of the input, name every choice, and root only the tree that is rooted', async () => {
  const { calls, labels } = threePopulations();
  // The first row has 22 calls of depth 3 among the samples that stay, and so fails --geno too.
  const cells = calls.map((row, snp) => row.map((call) => `${['0/0', '0/1', '1/1'][call]}:${snp === 0 ? 3 : 20}`));
  const { space, run } = labelled({ calls: cells, labels: labels.slice(0, 21) });
  space.write('in.vcf', space.read('in.vcf').replaceAll('\tGT\t', '\tGT:DP\t'));
  space.write('bad.txt', 's1\ns2\n');
  const { facts } = await run('study', {
    minDepth: 6,
    remove: 'bad.txt',
    chr: ['1-10'],
    outgroup: 's9',
    bootstrap: 5,
    seed: 4,
    maf: 0,
  });
  expect([facts.samples, facts.snps]).toEqual([22, 199]);
  expect(space.read('out.filter-samples.tsv')).toMatch(/s1\tP1\tNA\tno\tremove\ns2\tP1\tNA\tno\tremove\n$/);
  const methods = chapter(space, 'methods');
  for (const sentence of [
    'The input held 24 samples and 400 SNPs.',
    'We left out 2 samples listed for removal and 200 SNPs outside chromosomes 1-10.',
    'Calls with a read depth below 6 were set to missing (22 calls).',
    'more than 20% missing calls (1 SNP)',
    'This left 199 SNPs and 22 samples in 3 populations. Of these samples, 3 had no population',
    'Trees of populations were built by neighbour-joining and left unrooted',
    'The tree of individuals was built by neighbour-joining and rooted on s9',
    'Bowcock AM',
  ]) {
    expect(methods).toContain(sentence);
  }
  // Three tips have no split to support, and no SNP was judged by its frequency.
  expect(methods).not.toMatch(/support is|removed that had[^.]*minor allele|AMOVA|Mantel/);
  expect(chapter(space, 'kept-and-dropped')).toMatch(
    /In the input 24 400 .*for removal 2 0 .*1-10 0 200 .*Analysed 22 199.* P1 8 2 6 .*s1 P1 On the list of samples to leave out/,
  );
});

test('the report is titled after the data, has its checks first, and a sentence under every table and figure', async () => {
  const { space, run } = labelled(threePopulations());
  const { warnings } = await run('study', { bootstrap: 5, seed: 1, measure: ['fst-wc', 'dc'] });
  const page = space.read('out.html');
  expect(page).toContain('<h1>Study of in</h1>');
  expect(page.match(/(?<=<h2 id=")[^"]+/g).slice(0, 3)).toEqual(['checks', 'main-findings', 'populations']);
  expect(warnings.length).toBeGreaterThan(0);
  for (const warning of warnings)
    expect(chapter(space, 'checks').replace(/ (?=[.,)])|(?<=\() /g, '')).toContain(warning.slice(0, 60));
  const figures = page.match(/<figure[\s\S]*?<\/figure>/g);
  expect(figures.length).toBeGreaterThan(20);
  expect(figures.filter((figure) => !/<figcaption>[^<]{20}/.test(figure)).map((figure) => figure.slice(0, 60))).toEqual(
    [],
  );
  expect(page.match(/(?<=<th[^>]*>)[^<]+(?=<\/th>)/g).filter((heading) => /_|^[a-z]+\d*$/.test(heading))).toEqual([]);
});

test('an analysis that the data cannot bear is left out, and the rest is kept', async () => {
  const data = threePopulations(100);
  const { space, run } = labelled(data);
  space.write(
    'pops.txt',
    ['sample\tpop\tlat\tlon\n', ...data.labels.map((pop, at) => `s${at + 1}\t${pop}\t${at + 80}\t5\n`)].join(''),
  );
  const { checks, facts } = await run('study', { bootstrap: 0, seed: 1 });
  expect(checks.find(({ code }) => code === 'analysis-skipped').text).toMatch(
    /^The test of isolation by distance was left out: .*91/,
  );
  expect([facts.mantel, facts.distances.length]).toEqual([undefined, 3]);
  expect(chapter(space, 'methods')).not.toContain('Mantel');
});

test('--k adds ancestry, which finds the populations; a K beyond the samples is refused before any step', async () => {
  const { space, run } = labelled(
    drifted(
      [12, 12].map((size) => ({ size, drift: 0.3 })),
      { snps: 400 },
    ),
  );
  const { facts } = await run('study', { k: '1-3', bootstrap: 0, seed: 1, starts: 1, cv: 3 });
  expect(facts.ancestry.lowest_error_k).toBe(2);
  const shares = space
    .read('out.2.Q')
    .trim()
    .split('\n')
    .map((line) => Math.round(Number.parseFloat(line)));
  expect(shares.map((share) => share === shares[0])).toEqual(shares.map((_, sample) => sample < 12));
  expect(chapter(space, 'methods')).toMatch(/K = 1 to 3 by maximum likelihood.*best fit of 1 start was kept.*3-fold/);
  expect(chapter(space, 'ancestry')).toContain('Cross-validation error');

  const few = labelled(drifted([{ size: 3 }], { snps: 20 })).run('study', { k: '3', maf: 0.5, geno: 0 });
  await expect(few).rejects.toThrow('K = 3 needs more than 3 samples');
});
