import { watch } from 'vue';
import { useMessageStore } from '../app/message-store.ts';
import { useConnectionStore } from './store.ts';

const TAKEN = 'Another window has taken command. This one now only watches; Feed hold and Stop still work here.';

/** Says when command comes or goes. Its loss stays on the screen, since the operator may be looking at the machine. */
export function useHandOverNotes(): void {
  const { latest } = useConnectionStore();
  const messages = useMessageStore();
  watch(
    () => latest.authority,
    (now, before) => {
      // It must not take the place of a fault that nobody has read yet.
      if (before === 'commanding' && messages.problem !== undefined) messages.show('refusal', TAKEN);
      else if (before === 'commanding') messages.reportProblem(TAKEN);
      if (now !== 'commanding' || before === undefined) return;
      if (messages.problem === TAKEN) messages.dismissProblem();
      messages.show('note', 'This window is now in command.');
    },
  );
}
