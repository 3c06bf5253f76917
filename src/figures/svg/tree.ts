import { legendOf } from '../groups.ts';
import type { TreeView } from '../model.ts';
import { tickLabel } from '../scales.ts';
import { scaleBarLength, treeLayout } from '../tree-layout.ts';
import { symbolEntries, withLegend } from './legend.ts';
import { fitted, paragraph } from './lettering.ts';
import { type Drawing, label, segment, stroke } from './markup.ts';
import { treeInFan } from './tree-fan.ts';
import { treeInRows } from './tree-rows.ts';

const MOST_IN_ROWS = 70;
const LEFT = 12;

function treeNote({ tree }: TreeView, supportShown?: string): string {
  const support = `Numbers are bootstrap support in percent${supportShown ? `, ${supportShown}` : ''}.`;
  return [tree.rooted ? '' : 'Unrooted.', tree.support?.some((value) => value !== null) ? support : ''].join(' ');
}

export function treeDrawing(view: TreeView, fullWidth = view.tree.names.length > MOST_IN_ROWS ? 765 : 600): Drawing {
  const layout = treeLayout(view);
  return withLegend(fullWidth, symbolEntries(legendOf(layout.groups)), (width) => {
    const { height, body, unit, supportShown } =
      layout.tips.length <= MOST_IN_ROWS ? treeInRows(layout, width, view.palette ?? []) : treeInFan(layout, width);
    const length = scaleBarLength(layout);
    const [right, y] = [LEFT + length * unit, height + 14];
    const scale = fitted(`${tickLabel(length)} ${view.lengthLabel}`, width - right - 12, 10);
    const note = paragraph(LEFT, y + 10, treeNote(view, supportShown), width - 2 * LEFT, { size: 10, fill: '#555555' });
    body.push(
      stroke(segment(LEFT, y, right, y) + segment(LEFT, y - 3, LEFT, y + 3) + segment(right, y - 3, right, y + 3)),
      label(right + 8, y, scale, { size: 10 }),
      ...note.body,
    );
    return { width, height: y + 18 + note.height, body };
  });
}
