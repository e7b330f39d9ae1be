import { onScopeDispose, readonly, ref, type Ref } from 'vue';
import { takesKeys } from '../common/focus.ts';
import { useWindowEvent } from '../common/listen.ts';
import { useMachineStore } from '../machine/store.ts';
import { JOG_KEYS } from './jog-input.ts';
import { RepeatWatch } from './repeat-watch.ts';
import { useJogStore } from './store.ts';

/**
 * Jogs by key while the component is shown, and ends held jogs whenever their release might go unseen. Returns whether
 * the keys jog just now.
 */
export function useJogKeys(): Readonly<Ref<boolean>> {
  const jog = useJogStore();
  const machine = useMachineStore();
  const keysJog = ref(true);
  const repeats = new RepeatWatch(jog.release);

  useWindowEvent('keydown', (event) => {
    repeats.keyDown(event);
    // A shortcut may take the window away, and macOS drops key releases while Command is down.
    if (event.ctrlKey || event.altKey || event.metaKey) return jog.releaseAll();
    // By code, so that the number pad never jogs, whatever Num Lock says.
    const direction = JOG_KEYS[event.code];
    if (!direction || !machine.axes.includes(direction.axis) || takesKeys(event)) return;
    event.preventDefault();
    if (!event.repeat) jog.press(event.code, direction);
  });
  useWindowEvent('keyup', (event) => {
    repeats.forget();
    jog.release(event.code);
  });

  useWindowEvent('focusin', (event) => {
    keysJog.value = !takesKeys(event);
    if (!keysJog.value) jog.releaseAll();
  });
  useWindowEvent('focusout', () => (keysJog.value = true));
  useWindowEvent('blur', (event) => event.target === window && jog.releaseAll());
  for (const name of ['visibilitychange', 'pagehide', 'dragstart'] as const) useWindowEvent(name, jog.releaseAll);
  useWindowEvent('contextmenu', (event) => {
    // A long touch on a jog button asks for a menu too; the button suppresses that one.
    if (!(event.target instanceof Element && event.target.closest('[data-jog-button]'))) jog.releaseAll();
  });
  jog.isOffered = true;
  onScopeDispose(() => {
    repeats.forget();
    jog.isOffered = false;
    jog.endEveryJog();
  });

  return readonly(keysJog);
}
