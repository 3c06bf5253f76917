/** Methods with their citations as a paper gives them, and the references that they cite. */
import { VERSION } from '../../core/installation.ts';
import { type Method, REFERENCES, type Reference } from '../../core/references.ts';

export const PROGRAM: Method = {
  text: `Genotypes were analysed with PEAS Workbench ${VERSION}, an independent implementation of PEAS.`,
  citations: ['xu2010'],
};

interface Source {
  /** Each as "Weir BS". */
  authors: string[];
  hasMoreAuthors: boolean;
  year: string;
  title: string;
  /** A journal, or who published it. */
  venue: string;
  volume?: string;
  pages?: string;
}

function sourceOf(key: Reference): Source {
  const [, names, year, title, where] = /^(.+?) \((\d{4})\) (.+[.?]) ([^.]+(?:\.\S[^.]*)*)\.$/.exec(
    REFERENCES[key],
  ) as string[];
  const [, venue = where, volume, pages] = /^(.+) (\d+(?:\(.+\))?):(\S+)$/.exec(where) ?? [];
  const authors = names.replace(/,? et al\.?$/, '').split(', ');
  return {
    authors,
    hasMoreAuthors: /et al\.?$/.test(names),
    year,
    title: title.replace(/\.$/, ''),
    venue,
    volume,
    pages,
  };
}

const INITIALS = / (\p{Lu}[\p{Lu}-]{0,3})$/u;

function authorAndYear(key: Reference): string {
  const { authors, hasMoreAuthors, year } = sourceOf(key);
  const surnames = authors.map((author) => author.replace(INITIALS, ''));
  return `${hasMoreAuthors || authors.length > 2 ? `${surnames[0]} et al.` : surnames.join(' & ')} ${year}`;
}

export interface CitedMethods {
  /** The text of some of the methods, each followed by its authors and years. */
  paragraph(methods: readonly Method[]): string;
  /** By author, each in full. */
  references: { key: Reference; text: string }[];
}

/** A record of a later release may cite what this one does not know; that is passed over. */
export function cited(all: readonly Method[]): CitedMethods {
  const order = (key: Reference): string => REFERENCES[key].normalize('NFD').toLowerCase();
  const keys = [...new Set(all.flatMap(({ citations }) => citations))]
    .filter((key) => key in REFERENCES)
    .sort((a, b) => (order(a) < order(b) ? -1 : 1));
  const letterOf = (key: Reference): string => {
    const alike = keys.filter((other) => authorAndYear(other) === authorAndYear(key));
    return alike.length > 1 ? String.fromCharCode(97 + alike.indexOf(key)) : '';
  };
  const sentence = ({ text, citations }: Method): string => {
    let said = text;
    const others = keys
      .filter((key) => citations.includes(key))
      .flatMap((key) => {
        const citation = authorAndYear(key) + letterOf(key);
        // Authors who stand in brackets already need only their year.
        const authors = `(${citation.replace(/ \S+$/, '')})`;
        if (!said.includes(authors)) return citation;
        said = said.replace(authors, `(${citation})`);
        return [];
      });
    if (others.length === 0) return said;
    return said.replace(/(\))?\.?$/, (_, bracket) => `${bracket ? '; ' : ' ('}${others.join('; ')}).`);
  };
  return {
    paragraph: (methods) => methods.map(sentence).join(' '),
    references: keys.map((key) => ({ key, text: REFERENCES[key].replace(/\(\d{4}/, `$&${letterOf(key)}`) })),
  };
}

export function bibtexOf(key: Reference): string {
  const { authors, hasMoreAuthors, year, title, venue, volume, pages } = sourceOf(key);
  const dotted = (initials: string): string =>
    initials
      .replace(/\p{Lu}/gu, '$&. ')
      .replaceAll(' -', '-')
      .trim();
  const names = authors.map((author) =>
    INITIALS.test(author) ? author.replace(INITIALS, (_, initials) => `, ${dotted(initials)}`) : `{${author}}`,
  );
  const fields = {
    author: [...names, ...(hasMoreAuthors ? ['others'] : [])].join(' and '),
    // The braces keep the capitals of names and abbreviations.
    title: `{${title}}`,
    [volume ? 'journal' : 'howpublished']: venue,
    year,
    volume,
    pages: pages?.replace('-', '--'),
  };
  const lines = Object.entries(fields).flatMap(([field, value]) =>
    value ? [`  ${field} = {${value.replace(/[&%$#_]/g, '\\$&')}},`] : [],
  );
  return [`@${volume ? 'article' : 'misc'}{${key},`, ...lines, '}\n'].join('\n');
}
