import { expect, it } from 'vitest';
import { REFERENCES } from '../../../src/core/references.ts';
import { bibtexOf, cited } from '../../../src/steps/report/citations.ts';

it('makes BibTeX of an article and of a manual', () => {
  expect(bibtexOf('cavallisforza1967')).toBe(`@article{cavallisforza1967,
  author = {Cavalli-Sforza, L. L. and Edwards, A. W. F.},
  title = {{Phylogenetic analysis: models and estimation procedures}},
  journal = {Am J Hum Genet},
  year = {1967},
  volume = {19},
  pages = {233--257},
}
`);
  expect(bibtexOf('nei1983tajima')).toContain('molecular data. II}},\n  journal = {J Mol Evol}');
  expect(bibtexOf('xu2010')).toMatch(/^@misc.*howpublished = \{CAS-MPG/s);
});

it('finds the authors, year and title of every reference, and the journal where there is a volume', () => {
  for (const [key, text] of Object.entries(REFERENCES)) {
    expect(bibtexOf(key), key).toMatch(
      /author = \{.+\},\n {2}title = \{\{.{8,}\}\},\n.* = \{[^.]{3,}.*\},\n {2}year = \{\d{4}\}/,
    );
    expect(bibtexOf(key).startsWith('@article'), key).toBe(/ \d+(\(.+\))?:\S+$/.test(text));
  }
});

it('cites without doubling brackets or authors', () => {
  const methods = [
    { text: 'We used FST (Weir & Hill) throughout.', citations: ['weir2002'] },
    { text: 'It was tested (seed 1).', citations: ['excoffier1992', 'of a later release'] },
  ];
  expect(cited(methods).paragraph(methods)).toBe(
    'We used FST (Weir & Hill 2002) throughout. It was tested (seed 1; Excoffier et al. 1992).',
  );
});
