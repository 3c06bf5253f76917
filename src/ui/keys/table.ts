import { type KeyGroup, keyName } from './binding.ts';
import * as groups from './groups.ts';

/** Every binding of the workbench, in the order of the manual. */
const KEY_TABLE: KeyGroup[] = [
  groups.ALWAYS_KEYS,
  groups.NAVIGATION_KEYS,
  groups.SCROLL_KEYS,
  groups.TEXT_KEYS,
  groups.HOME_KEYS,
  groups.PROJECT_KEYS,
  groups.POPULATION_KEYS,
  groups.FIGURE_KEYS,
  groups.BROWSER_KEYS,
  groups.FORM_KEYS,
  groups.TICK_KEYS,
  groups.WIZARD_KEYS,
  groups.SAMPLE_KEYS,
  groups.QUESTION_KEYS,
  groups.JOB_KEYS,
  groups.SCREEN_KEYS,
  groups.MARK_KEYS,
  groups.TABLE_KEYS,
  groups.SEARCH_KEYS,
  groups.TREE_KEYS,
  groups.PLOT_KEYS,
  groups.CURSOR_KEYS,
  groups.LIST_KEYS,
  groups.HELP_KEYS,
];

const INTRODUCTION = `# Keys

The bottom line of the workbench shows the keys that work now, and \`?\` explains all of them. Where text is being typed,
letters are text: use the arrows there. Esc never quits.

This page is made from the key table in \`src/ui/keys/\`. \`npm run docs\` renews it.`;

/** docs/keys.md */
export function keysPage(): string {
  const sections = KEY_TABLE.map(({ title, bindings }) => {
    const rows = Object.values(bindings).map(
      ({ keys, help }) =>
        `| ${keys.map((key) => `\`${keyName(key, false)}\``).join(' ')} | ${help.replace(/[*<~|]/g, '\\$&')} |`,
    );
    return [`## ${title}`, '', '| Keys | What they do |', '|---|---|', ...rows].join('\n');
  });
  return `${[INTRODUCTION, ...sections].join('\n\n')}\n`;
}
