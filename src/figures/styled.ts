/**
 * Italics and subscripts within plain strings. A styled character is its code shifted into one of Unicode's two
 * private planes, so a name can be cut, wrapped and joined like any other, and no star in the data is taken for markup.
 */
const [ITALIC, SUBSCRIPT] = [0xf0000, 0x100000];
const STYLED = /[\u{f0000}-\u{10ffff}]/gu;
/** Spaces stay plain, so that lines break at them. */
const RUNS =
  /([\u{f0000}-\u{fffff}]+(?: +[\u{f0000}-\u{fffff}]+)*)|([\u{100000}-\u{10ffff}]+)|[^\u{f0000}-\u{10ffff}]+/gu;

function shifted(text: string, plane: number): string {
  return text.replace(/[!-\ud7ff]/g, (character) => String.fromCodePoint(plane + character.charCodeAt(0)));
}

export function plainText(text: string): string {
  return text.replace(STYLED, (character) => String.fromCharCode((character.codePointAt(0) as number) & 0xffff));
}

/** For what a user wrote as a name to print: *…* is italic, and any other star stays. */
export function withItalics(label: string): string {
  return label.replace(/\*([^*\s](?:[^*]*[^*\s])?)\*/g, (_, inside) => shifted(inside, ITALIC));
}

/** Sets the field's symbols in our own sentences as journals do: FST and He with subscripts, r = 0.5 with an italic r. */
export function typeset(text: string): string {
  return text
    .replace(/\blog10 p\b/g, `log${shifted('10', SUBSCRIPT)} ${shifted('p', ITALIC)}`)
    .replace(/(?<![\w-])(?:F\*?(?:ST|IS|IT|ROH)|H[oes]|Ne|Φ(?:ST|SC|CT|IS|IT))(?!\w)/g, (symbol) => {
      const [, letter, star, index] = /(.)(\*?)(.*)/.exec(symbol) as string[];
      return (letter === 'Φ' ? letter : shifted(letter, ITALIC)) + star + shifted(index, SUBSCRIPT);
    })
    .replace(/(?<![\w'-])(?:[rpqn](?= [=<≤>≥] )|[pq](?=-value)|K(?![\w'-]))|^[npq]$/g, (letter) =>
      shifted(letter, ITALIC),
    );
}

export interface TextRun {
  text: string;
  italic: boolean;
  subscript: boolean;
}

export function runsOf(text: string): TextRun[] {
  return [...text.matchAll(RUNS)].map(([run, italic, subscript]) => ({
    text: plainText(run),
    italic: italic !== undefined,
    subscript: subscript !== undefined,
  }));
}
