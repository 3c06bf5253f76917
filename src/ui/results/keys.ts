import { type KeyGroup, keyGroup, LEFT_RIGHT, UP_DOWN } from '../keys/binding.ts';

export const SCREEN_KEYS = keyGroup('Results', {
  onward: { keys: ['enter'], hint: 'more', help: 'On to the next main result' },
  tab: { keys: ['tab', 'shift-tab'], hint: 'tabs', help: 'Next or previous tab' },
  next: { keys: ['n'], hint: 'next', help: 'Go on to the step that usually follows' },
  print: { keys: ['p'], hint: 'print', help: 'Draw this figure for print: SVG, PDF or PNG, at a width in millimetres' },
  find: { keys: ['v'], hint: 'views', help: 'List and search all tables and figures' },
  send: { keys: ['u'], hint: 'use file', help: 'Use the main output, or the chosen file, in another tool' },
  view: { keys: [']', '[', ...LEFT_RIGHT], help: 'Next or previous table or figure' },
  jump: { keys: [...'123456789'], help: 'Go to a tab by its place' },
  back: { keys: ['escape'], hint: 'back', help: 'Leave the results' },
});

export const MARK_KEYS = keyGroup('Samples in results', {
  mark: { keys: ['m'], hint: 'mark', help: 'Mark or unmark the sample, clade or population under the cursor' },
  again: { keys: ['r'], help: 'Run the same analysis again, without the marked samples' },
  samples: { keys: ['S'], hint: 'samples', help: 'Look at all samples; leave out or relabel some, and run again' },
});

export const CURSOR_KEYS = keyGroup('Scatter plots', {
  start: {
    keys: ['c'],
    hint: 'cursor',
    help: 'Put a cursor on the sample farthest from its population; again, on the next',
  },
  move: {
    keys: ['up', 'down', 'left', 'right', 'k', 'j', 'h', 'l'],
    hint: 'move',
    help: 'To the nearest point that way',
  },
  under: { keys: ['space'], hint: 'next here', help: 'To the next of the samples that share this place' },
  stop: { keys: ['escape'], hint: 'end', help: 'Take the cursor away' },
});

export const TABLE_KEYS = keyGroup('Result tables', {
  column: { keys: LEFT_RIGHT, hint: 'column', help: 'Choose a column' },
  sort: { keys: ['s'], hint: 'sort', help: 'Sort by this column: up, down, then as in the file' },
  edge: { keys: ['0', '$'], help: 'First or last column' },
});

export const SEARCH_KEYS = keyGroup('Searching results', {
  start: { keys: ['/'], hint: 'search', help: 'Search; in a table, >0.5 or <1e-6 tests the chosen column' },
  accept: { keys: ['enter'], hint: 'done', help: 'Stop typing and keep the search' },
  clear: { keys: ['escape'], hint: 'clear', help: 'End the search' },
});

export const TREE_KEYS = keyGroup('Trees', {
  toggle: { keys: ['space'], hint: 'unfold', help: 'Unfold this clade, or fold the one that holds this line' },
  fold: { keys: ['-'], help: 'Fold the clade that holds this line' },
  all: { keys: ['a'], help: 'Unfold every clade, or fold them again' },
});

export const PLOT_KEYS = keyGroup('Plots and heat maps', {
  single: { keys: UP_DOWN, hint: 'groups', help: 'Show one population at a time' },
  axes: { keys: ['x'], hint: 'axes', help: 'Plot another pair of axes' },
  numbers: { keys: ['t'], hint: 'numbers', help: 'Show a heat map as a table, and back' },
});

export const LIST_KEYS = keyGroup('Lists of files, views and steps', {
  open: { keys: ['enter'], hint: 'open', help: 'Open this table, figure or step, or use this file' },
  send: { keys: ['u'], hint: 'use file', help: 'Use this file in another tool' },
});

export const RESULT_KEYS: KeyGroup[] = [
  SCREEN_KEYS,
  MARK_KEYS,
  TABLE_KEYS,
  SEARCH_KEYS,
  TREE_KEYS,
  PLOT_KEYS,
  CURSOR_KEYS,
  LIST_KEYS,
];
