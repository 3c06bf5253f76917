import { keyGroup, LEFT_RIGHT, UP_DOWN } from './binding.ts';

export const ALWAYS_KEYS = keyGroup('Everywhere', {
  help: { keys: ['?', 'f1'], hint: 'help', help: 'Show the keys of this screen' },
  redraw: { keys: ['ctrl-l'], help: 'Draw the screen again' },
  suspend: { keys: ['ctrl-z'], help: 'Go to the shell; fg comes back' },
  quit: { keys: ['ctrl-c'], help: 'Quit; asks first when a job is running' },
});

export const NAVIGATION_KEYS = keyGroup('Moving about', {
  back: {
    keys: ['escape'],
    hint: 'back',
    help: 'Go back, keeping answers and jobs; or undo a field',
  },
  home: { keys: ['H'], help: 'Go to the project, or to the home screen' },
  jobs: { keys: ['J'], help: 'Show the jobs' },
  quit: { keys: ['q'], help: 'Quit; asks first when a job is running' },
});

export const SCROLL_KEYS = keyGroup('Lists and long pages', {
  line: { keys: UP_DOWN, hint: 'scroll', help: 'One line up or down' },
  page: { keys: ['pageup', 'pagedown'], help: 'One page up or down' },
  end: { keys: ['home', 'end', 'g', 'G'], help: 'To the top or the bottom' },
});

export const TEXT_KEYS = keyGroup('Typing', {
  erase: { keys: ['backspace', 'delete'], help: 'Erase a character' },
  eraseWord: { keys: ['ctrl-w'], help: 'Erase a word, or one folder of a path' },
  clear: { keys: ['ctrl-u'], help: 'Erase everything' },
  cursor: { keys: ['left', 'right', 'ctrl-a', 'ctrl-e'], help: 'Move in the text, or to its start or end' },
});

export const HOME_KEYS = keyGroup('Home', {
  choose: { keys: ['enter'], hint: 'choose', help: 'Start the wizard or tool, open the data, or open a group' },
  fold: { keys: LEFT_RIGHT, help: 'Close or open a group of tools' },
  search: { keys: ['/'], hint: 'search', help: 'Search by name, PEAS program (POP_dis) or term (ibs)' },
  stopSearch: { keys: ['escape'], hint: 'clear', help: 'Leave the search' },
  open: { keys: ['o'], hint: 'open', help: 'Open genotype files' },
  populations: { keys: ['p'], hint: 'pops', help: 'Choose the population file of the open data' },
  samples: { keys: ['s', 'S'], hint: 'samples', help: 'Look at the samples; leave out or relabel some' },
  jobs: { keys: ['J'], hint: 'jobs', help: 'Show the jobs' },
  quit: { keys: ['q'], hint: 'quit', help: 'Quit; asks first when a job is running' },
});

export const PROJECT_KEYS = keyGroup('A project', {
  open: {
    keys: ['enter'],
    hint: 'open',
    help: 'Show the full results; on the overview, the main result of every step',
  },
  run: { keys: ['r'], hint: 'run', help: 'Run all that is out of date' },
  fix: { keys: ['f'], help: 'Follow the advice of the warning in view, and record why' },
  edit: { keys: ['e'], hint: 'edit', help: "Change this step's settings" },
  add: { keys: ['a'], hint: 'add', help: 'Add an analysis' },
  remove: { keys: ['d'], hint: 'remove', help: 'Remove this analysis; its results go at the next run' },
  undo: { keys: ['u'], hint: 'undo', help: 'Undo the last change' },
  tools: { keys: ['t'], hint: 'tools', help: "Try a single tool or a wizard on the project's data" },
  warning: { keys: ['tab', 'shift-tab'], help: 'Next or previous warning' },
  samples: { keys: ['s', 'S'], help: 'Leave out, take back or relabel samples' },
  populations: { keys: ['p'], help: 'Rename, merge, order or colour populations' },
  filters: { keys: ['F'], help: 'Change the filters' },
  place: { keys: ['R'], help: 'Choose threads, memory or Slurm, and run' },
});

export const POPULATION_KEYS = keyGroup('Populations of a project', {
  edit: { keys: ['enter', 'e'], hint: 'rename', help: 'Give it a name for print, or any colour' },
  merge: { keys: ['m'], hint: 'merge', help: 'Merge it with another' },
  split: { keys: ['s'], hint: 'split', help: 'Split a merged population again' },
  colour: { keys: LEFT_RIGHT, hint: 'colour', help: 'Step through the colours' },
  up: { keys: ['['], hint: 'up', help: 'Move it up in the order' },
  down: { keys: [']'], hint: 'down', help: 'Move it down in the order' },
  undo: { keys: ['u'], hint: 'undo', help: 'Undo the last change' },
  leaveOut: { keys: ['x'], help: 'Leave out all its samples' },
  apart: { keys: ['a'], help: 'Set it apart, as no population: in PCA and ancestry, but not in FST or diversity' },
  column: { keys: ['c'], help: 'Take the populations from another column of the file' },
  run: { keys: ['r'], help: 'Run all that is out of date' },
  tab: { keys: ['tab', 'shift-tab'], help: 'Show the samples' },
});

export const FIGURE_KEYS = keyGroup('Figures of a project', {
  panels: { keys: ['enter'], hint: 'panels', help: "Choose this figure's panels" },
  add: { keys: ['a'], hint: 'add', help: 'Add a figure' },
  print: { keys: ['e'], hint: 'name, width', help: 'Change its name or its width in print' },
  remove: { keys: ['d'], hint: 'remove', help: 'Remove it' },
  undo: { keys: ['u'], hint: 'undo', help: 'Undo the last change' },
  run: { keys: ['r'], help: 'Run all that is out of date' },
  reset: { keys: ['ctrl-r'], help: 'Go back to the usual figures' },
});

export const BROWSER_KEYS = keyGroup('Choosing files', {
  choose: { keys: ['enter'], hint: 'open', help: 'Enter the folder, or take the marked or highlighted files' },
  complete: { keys: ['tab'], hint: 'complete', help: 'Complete the path; ~ is your home folder, * matches many' },
  mark: { keys: ['space'], hint: 'mark', help: 'Mark or unmark a file, to open several as one data set' },
  parent: { keys: ['left'], help: 'Go up one folder' },
  child: { keys: ['right'], help: 'Enter the highlighted folder' },
});

export const FORM_KEYS = keyGroup('Forms', {
  move: { keys: [...UP_DOWN, 'tab', 'shift-tab'], hint: 'field', help: 'Go to another field' },
  page: { keys: ['pageup', 'pagedown', 'home', 'end'], help: 'Move by a page, or to the first or last field' },
  change: { keys: LEFT_RIGHT, hint: 'change', help: 'Step through the choices, or through round numbers' },
  toggle: {
    keys: ['space'],
    hint: 'tick',
    help: 'Tick or untick; in a field that names populations or figures, list them',
  },
  browse: { keys: ['space', 'right'], hint: 'choose', help: 'Choose a file for this field' },
  complete: { keys: ['tab'], hint: 'complete', help: 'Complete the path' },
  submit: { keys: ['enter'], hint: 'run', help: 'Run, or go to the next step of a wizard' },
  reset: { keys: ['ctrl-r'], hint: 'defaults', help: 'Put the fields back to their defaults; the data stays' },
});

export const QUESTION_KEYS = keyGroup('Questions', {
  move: { keys: UP_DOWN, hint: 'move', help: 'Highlight another answer' },
  choose: { keys: ['enter'], hint: 'choose', help: 'Give the highlighted answer' },
  dismiss: { keys: ['escape'], hint: 'back', help: 'Go back without answering' },
});

export const TICK_KEYS = keyGroup('Lists to tick', {
  tick: { keys: ['space'], hint: 'tick', help: 'Tick or untick; where the order matters, it is that of the ticks' },
  all: { keys: ['a'], hint: 'all', help: 'Tick all, or none' },
  done: { keys: ['enter'], hint: 'done', help: 'Take the ticked ones; with none ticked, the highlighted one' },
  back: { keys: ['escape'], hint: 'back', help: 'Go back without changing anything' },
});

export const WIZARD_KEYS = keyGroup('Wizards', {
  next: { keys: ['enter'], hint: 'next', help: 'Go to the next step; on the review, run' },
  change: { keys: ['o'], hint: 'other files', help: 'Choose other files in this step' },
  samples: { keys: ['S'], hint: 'samples', help: 'Look at the samples; leave out or relabel some' },
  column: { keys: ['c'], hint: 'column', help: 'Take the populations from another column of the file' },
  byId: { keys: ['i'], hint: 'match by ID', help: 'Match SNPs by ID alone, where the files are on different builds' },
  save: { keys: ['s'], hint: 'save script', help: 'Save the commands of the review as a shell script' },
  back: { keys: ['escape'], hint: 'back', help: 'Go back one step; answers are kept' },
});

export const JOB_KEYS = keyGroup('Jobs', {
  open: { keys: ['enter'], hint: 'open', help: 'Show the progress or the results' },
  cancel: { keys: ['c'], hint: 'cancel', help: 'Cancel the job; only a project keeps its finished steps' },
  edit: { keys: ['e'], hint: 'edit and rerun', help: 'Open the form with the answers of this job' },
  retry: { keys: ['r'], hint: 'retry', help: 'Run a failed or cancelled job again; on Slurm, only what is missing' },
});

export const HELP_KEYS = keyGroup('Help', {
  close: { keys: ['escape', 'enter', 'q', '?'], hint: 'close', help: 'Close the help' },
});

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
