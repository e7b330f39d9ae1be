import { isField, targetOf } from '../common/focus.ts';
import { useWindowEvent } from '../common/listen.ts';
import { useMachineStore } from './store.ts';

/** Space holds and Escape stops, wherever the focus is. Space never presses the focused button. */
export function useSafetyKeys(): void {
  const machine = useMachineStore();

  function keepSpaceFromButtons(event: KeyboardEvent): void {
    if (event.key === ' ' && !isField(targetOf(event))) event.preventDefault();
  }

  useWindowEvent('keyup', keepSpaceFromButtons);
  useWindowEvent('keydown', (event) => {
    if (event.key !== ' ' && event.key !== 'Escape') return;
    keepSpaceFromButtons(event);
    if (!event.repeat) machine.brake(event.key === ' ' ? 'feedHold' : 'stop');
  });
}
