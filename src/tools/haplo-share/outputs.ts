import type { Values } from '../../framework/parameters.ts';
import type { Output } from '../../framework/tool-outputs.ts';

export const PAIRS: Output = {
  ending: '.sharing-pairs.tsv',
  kind: 'table',
  about: "the share of a group's haplotypes found in another",
  help: "the share of each group's haplotypes found in each other group",
};

export const PATTERNS: Output = {
  ending: '.sharing-patterns.tsv',
  kind: 'table',
  about: 'private haplotypes and each pattern of sharing',
  help: 'the share that is private, or found in just which other groups',
};

export const WINDOWS: Output<Values> = {
  ending: '.sharing-windows.tsv',
  kind: 'table',
  large: true,
  about: 'each window',
  help: 'with --per-window, the pair values of each window',
  when: ({ perWindow }) => perWindow === true,
};
