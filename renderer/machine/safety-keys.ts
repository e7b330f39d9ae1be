import { isField } from '../common/focus.ts';
import { useWindowEvent } from '../common/listen.ts';
import { useConnectionStore } from '../connection/store.ts';
import { useMachineStore } from './store.ts';

/** Space holds and Escape stops, wherever the focus is. Space never presses the focused button. */
export function useSafetyKeys(): void {
  const connection = useConnectionStore();
  const machine = useMachineStore();

  function keepSpaceFromButtons(event: KeyboardEvent): void {
    if (event.key === ' ' && !isField(event.target)) event.preventDefault();
  }

  useWindowEvent('keyup', keepSpaceFromButtons);
  useWindowEvent('keydown', (event) => {
    if (event.key !== ' ' && event.key !== 'Escape') return;
    keepSpaceFromButtons(event);
    if (event.repeat) return;
    const type = event.key === ' ' ? 'feedHold' : 'stop';
    // These keys also type a space and close a keypad, so "nothing is moving" is not worth a message.
    if (machine.status?.refusals[type] === undefined) machine.brake(type);
    else void connection.request({ type });
  });
}
