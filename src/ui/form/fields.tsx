import { basename } from 'node:path';
import { type ReactNode, useContext, useState } from 'react';
import { type Line, lineWidth } from '../../figures/text/line.ts';
import { FileBrowser, firstLinesOf } from '../data/file-browser.tsx';
import { dataValues } from '../data/open-data.ts';
import { folderOf } from '../data/paths.ts';
import { useRowsInView } from '../hooks/use-list.ts';
import { FORM_KEYS, NAVIGATION_KEYS } from '../keys/groups.ts';
import { ShownContext, useKeys } from '../keys/use-keys.tsx';
import { Lines } from '../widgets/lines.tsx';
import { Covered } from '../widgets/question.tsx';
import { ofHeight, sideBySide } from '../widgets/text.ts';
import { useRoom } from '../workbench.ts';
import { type Answers, textOf } from './answers.ts';
import { failureInFormWords } from './form-words.ts';
import { footLines, panesFor, rowLine } from './layout.ts';
import type { Offers } from './offers.tsx';
import { NamePicker } from './offers.tsx';
import { useField } from './use-field.ts';
import type { LivePreview } from './use-preview.ts';
import { type FormContent, MORE, useRows } from './use-rows.ts';

interface FieldsProps extends FormContent {
  /** Above the fields. */
  heading?: Line[];
  offers?: Offers;
  /** Found beside the data. The browser for --pops starts on it. */
  populationFile?: string;
  command?: string;
  preview?: LivePreview;
  submitHint?: string;
  onChange(answers: Answers): void;
  onSubmit(): void;
  onBack(): void;
}

/** In a tall window the explanation stays this near to the fields. */
const BODY_HEIGHT = { plain: 13, withChart: 24 };

function OpenFields(props: FieldsProps & { onBrowse(key: string): void }): ReactNode {
  const { parameters, answers, heading = [], command, preview, failure, onChange } = props;
  const room = useRoom();
  const { rows, cursor, move, showProblem } = useRows(props);
  const { key, link, field } = rows[cursor];

  // What the field held before the first key changed it.
  const [before, setBefore] = useState<{ key: string; answer?: string }>();
  if (before && before.key !== key) setBefore(undefined);
  const submit = (): void => {
    if (showProblem()) return;
    setBefore(undefined);
    props.onSubmit();
  };
  const reset = (): void => {
    setBefore(undefined);
    const others = Object.entries(answers).filter(([each]) => !(each in parameters));
    onChange({ ...Object.fromEntries(others), ...dataValues(answers) });
  };
  const edit = (text: string): void => {
    setBefore(before ?? { key, answer: answers[key] });
    onChange({ ...answers, [key]: text });
  };
  const undo = (): void => {
    const { [key]: _, ...others } = answers;
    onChange(before?.answer === undefined ? others : { ...others, [key]: before.answer });
    setBefore(undefined);
  };
  // Other answers are kept on leaving. These would change the open data, or are of no use.
  const isDoubtful = key in dataValues({ [key]: '' }) || key in props.reading.problems;
  const isEdited = field && isDoubtful && before?.key === key && textOf(field.parameter, before.answer) !== field.text;
  useKeys(NAVIGATION_KEYS, { back: isEdited ? undo : props.onBack }, { hints: isEdited ? { back: 'undo' } : {} });
  // A letter that no field takes must not reach a key such as q, and lose the form.
  useKeys(
    FORM_KEYS,
    { move, page: move, browse: link && (() => link.onOpen()), submit: link?.onOpen ?? submit, reset },
    { onText: () => {}, accepts: /[^jk\s]/, hints: { submit: link?.hint ?? props.submitHint, browse: '' } },
  );
  const drawField = useField(field, edit, () => props.onBrowse(key), props.offers?.[key] !== undefined);
  const shown = useContext(ShownContext);

  const reworded = failure && failureInFormWords(failure, props.allParameters ?? parameters);
  const foot = footLines(rows[cursor], reworded, command, room);
  const bodyRoom = { ...room, height: room.height - heading.length - foot.length - 1 };
  const panes = panesFor(rows, bodyRoom, preview !== undefined);
  const { list, chart } = panes;
  const edited = drawField(room.width - panes.labelWidth);
  // Options that have just been unfolded come into view.
  const inView = Math.min(rows.length - 1, cursor + (key === MORE ? Math.max(0, list.height - 6) : 0));
  const listed = useRowsInView(rows.length, inView, list.height, (row) =>
    rowLine(rows[row], row === cursor, edited, panes),
  );
  const spare = { width: list.width, height: panes.beside ? list.height - rows.length - 1 : 0 };
  const { chart: drawn = [], aside = [] } = chart && preview && shown ? preview.draw(key, chart, spare) : {};
  // A long value that is being edited runs on over the chart.
  const body = panes.beside
    ? sideBySide(aside.length > 0 ? [...listed, [], ...aside] : listed, list.width, drawn).map((line, row) =>
        lineWidth(listed[row] ?? []) > list.width ? listed[row] : line,
      )
    : [...listed, ...drawn];
  const height = Math.min(bodyRoom.height, Math.max(body.length, chart ? BODY_HEIGHT.withChart : BODY_HEIGHT.plain));
  return <Lines lines={[...heading, ...ofHeight(body, height), [], ...foot]} {...room} />;
}

/** The fields of some parameters, each checked as it is typed and explained while it has the cursor. */
export function Fields(props: FieldsProps): ReactNode {
  const [browsing, setBrowsing] = useState<string>();
  const close = (): void => setBrowsing(undefined);
  const choose = ([path]: string[]): void => {
    props.onChange({ ...props.answers, [browsing as string]: path });
    close();
  };
  const parameter = browsing === undefined ? undefined : props.parameters[browsing];
  const found = browsing === 'pops' ? props.populationFile : undefined;
  const offer = props.offers?.[browsing ?? ''];
  const browser =
    parameter && offer ? (
      <NamePicker
        parameter={parameter}
        offer={offer}
        text={props.answers[browsing as string] ?? ''}
        onChoose={(text) => choose([text])}
        onBack={close}
      />
    ) : (
      parameter && (
        <FileBrowser
          prompt={parameter.label}
          startIn={folderOf(found)}
          likelihood={(name) => Number(name === basename(found ?? ''))}
          preview={firstLinesOf}
          onChoose={choose}
          onBack={close}
        />
      )
    );
  return (
    <Covered by={browser}>
      <OpenFields {...props} onBrowse={setBrowsing} />
    </Covered>
  );
}
