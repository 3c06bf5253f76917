import { element, forMarkup } from '../../figures/svg/markup.ts';

export function text(tag: string, content: string, className?: string): string {
  return element(tag, { class: className }, forMarkup(content));
}

/** `children` are markup. */
export function block(tag: string, children: string[], className?: string): string {
  return element(tag, { class: className }, `\n${children.filter(Boolean).join('\n')}\n`);
}
