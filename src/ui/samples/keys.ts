import { keyGroup, LEFT_RIGHT } from '../keys/binding.ts';

export const SAMPLE_KEYS = keyGroup('Samples', {
  done: { keys: ['enter'], help: 'Save the edits and go back; Esc does the same' },
  again: { keys: ['r'], hint: 'run again', help: 'Save the edits, and run the analysis again with them' },
  leaveOut: { keys: ['x'], hint: 'leave out', help: 'Leave out the marked samples or this row, or take them back' },
  label: { keys: ['p'], hint: 'relabel', help: 'Give them another population; this also renames and merges' },
  undo: { keys: ['u'], hint: 'undo', help: 'Undo the last edit' },
  mark: { keys: ['m', 'space'], hint: 'mark', help: 'Mark or unmark this row' },
  tab: { keys: ['tab', 'shift-tab'], hint: 'pops', help: 'Switch between samples and whole populations' },
  sort: { keys: LEFT_RIGHT, help: 'Sort by another column' },
  column: { keys: ['c'], help: 'Take the populations from another column of the population file' },
  reverse: { keys: ['s'], help: 'Turn the order round' },
  markAll: { keys: ['a'], help: 'Mark or unmark all rows that the search has found' },
});
