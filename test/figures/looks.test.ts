import { expect, it } from 'vitest';
import { renamingOf, withLabels } from '../../src/figures/looks.ts';
import { plainText, runsOf, typeset, withItalics } from '../../src/figures/styled.ts';
import { drawingOf } from '../../src/figures/svg/figure.ts';
import { fitted } from '../../src/figures/svg/lettering.ts';
import { viewLines } from '../../src/figures/text/view.ts';
import { everyFigure } from './examples.ts';

const marked = (text) =>
  runsOf(text)
    .map((run) => (run.italic ? `<${run.text}>` : run.subscript ? `_${run.text}` : run.text))
    .join('');
const looks = (labels) =>
  Object.entries(labels).map(([name, label], shape) => ({ name, label, shape, colour: '#000000' }));

it('reads pairs of stars as italics, which outlast the cutting of a name', () => {
  expect(marked(withItalics('*Canis lupus* 2 * 3, F*ST'))).toBe('<Canis lupus> 2 * 3, F*ST');
  expect(marked(fitted(withItalics('*Terrapene carolina* east'), 70))).toMatch(/^<Terr\w*>….*ast$/);
});

it("sets the field's symbols, and no word that only holds them", () => {
  const text = 'FST, F*ST and He: r = 1, p-value; Hello, FIST, her = 2, K-Ne';
  expect(marked(typeset(text))).toBe('<F>_ST, <F>*_ST and <H>_e: <r> = 1, <p>-value; Hello, FIST, her = 2, K-Ne');
  expect(plainText(typeset(text))).toBe(text);
  expect(marked(typeset('−log10 p of each K'))).toBe('−log_10 <p> of each <K>');
});

it('renames populations in a sentence, but no number, term, sample or longer name', () => {
  const { prose } = renamingOf(looks({ A: 'Alps', 1: 'One', SE: 'Sweden', North: 'N', 'North Island': undefined }));
  expect(prose('A tree of A and North, ±1 SE. A sample North_2 or North-3 of North Island.')).toBe(
    'A tree of Alps and N, ±1 SE. A sample North_2 or North-3 of North Island.',
  );
});

it('prints a label wherever a figure names a population, in print and in the terminal', () => {
  const palette = looks({ Qa: '*Zed*', Qb: 'Qa', Qc: 'Yew' });
  const figures = everyFigure(['Qa', 'Qb', 'Qc']).filter(({ kind }) => ['scatter', 'curves', 'runs'].includes(kind));
  expect(figures.length).toBeGreaterThan(2);
  for (const figure of figures.filter(({ ofPairs }) => !ofPairs).map((each) => ({ ...each, palette }))) {
    expect(drawingOf(figure).body.join(), figure.id).toContain('<tspan font-style="italic">Zed</tspan>');
    expect(JSON.stringify(viewLines(figure, { width: 80, height: 12 })), figure.id).toContain('Zed');
    // A label that is another population's name in the data is not renamed again.
    expect(withLabels(withLabels(figure)).palette.map(({ name }) => plainText(name))).toEqual(['Zed', 'Qa', 'Yew']);
  }
});
