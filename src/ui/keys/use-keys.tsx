import {
  createContext,
  type ReactNode,
  useContext,
  useEffect,
  useLayoutEffect,
  useReducer,
  useState,
  useSyncExternalStore,
} from 'react';
import type { KeyGroup } from './binding.ts';
import { NAVIGATION_KEYS } from './groups.ts';
import { type Handlers, Keyboard, type KeyOptions, type OfferedBinding } from './keyboard.ts';

const KeyboardContext = createContext(new Keyboard());

/** False inside a screen that is covered by another: it keeps its state, and takes no keys. */
export const ShownContext = createContext(true);

export function KeyboardProvider({ keyboard, children }: { keyboard: Keyboard; children: ReactNode }): ReactNode {
  const [, countKey] = useReducer((count: number) => count + 1, 0);
  useEffect(() => {
    keyboard.afterKey = countKey;
    keyboard.drawn();
  });
  return <KeyboardContext value={keyboard}>{children}</KeyboardContext>;
}

let layersMade = 0;

/**
 * Binds actions of a group in the key table. An action without a handler is neither taken nor hinted. Components that
 * are deeper, or were mounted later, are asked first.
 */
export function useKeys<Action extends string>(
  group: KeyGroup<Action>,
  handlers: Handlers<NoInfer<Action>>,
  options: KeyOptions<NoInfer<Action>> = {},
): void {
  const keyboard = useKeyboard();
  const active = useContext(ShownContext) && options.active !== false;
  const [depth] = useState(() => ++layersMade);
  useLayoutEffect(() => keyboard.setLayer(depth, active ? { ...options, group, handlers } : undefined));
  useLayoutEffect(() => () => keyboard.setLayer(depth, undefined), [keyboard, depth]);
}

/** While `active`, keys wait for the screen that is being read, and Esc calls `onBack`. */
export function useHeldKeys(active: boolean, onBack: () => void): void {
  useKeys(NAVIGATION_KEYS, { back: onBack }, { active, holds: true });
}

export function useKeyboard(): Keyboard {
  return useContext(KeyboardContext);
}

export function useOfferedBindings(): OfferedBinding[] {
  const keyboard = useKeyboard();
  return useSyncExternalStore(keyboard.subscribe, keyboard.bindings);
}
