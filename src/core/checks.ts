/**
 * Something in the data or the request that can make a result mislead. Clean data draws no warning.
 * Each code has a paragraph in docs/checks.md. Once released, a code stays.
 */
export interface Check {
  /** Lower-case words with hyphens, such as `small-samples`. */
  code: string;
  /** A note is worth knowing, and casts no doubt on a result. */
  level: 'warning' | 'note';
  /** What was seen, with counts and names. Like the next two, whole sentences. */
  seen: string;
  /** What that does to which result. */
  effect?: string;
  /** What to do. The workbench shows a flag in it under the name of its field. */
  advice?: string;
}

/** A check as it is shown and stored. */
export interface CheckText extends Pick<Check, 'code' | 'level'> {
  text: string;
}

export function describeCheck({ code, level, seen, effect, advice }: Check): CheckText {
  return { code, level, text: [seen, effect, advice].filter(Boolean).join(' ') };
}
