import { defineStore } from 'pinia';
import { shallowRef } from 'vue';

export interface Message {
  readonly kind: 'note' | 'refusal';
  readonly text: string;
}

const SHOWN_MS = 7000;

/** A note or a refusal answers the last press and fades. A problem stays until it is dismissed. */
export const useMessageStore = defineStore('messages', () => {
  const message = shallowRef<Message>();
  const problem = shallowRef<string>();
  let timer: number | undefined;

  function show(kind: Message['kind'], text: string): void {
    message.value = { kind, text };
    window.clearTimeout(timer);
    timer = window.setTimeout(clear, SHOWN_MS);
  }

  function clear(): void {
    message.value = undefined;
  }

  function reportProblem(text: string): void {
    problem.value = text;
  }

  function dismissProblem(): void {
    problem.value = undefined;
  }

  return { message, problem, show, clear, reportProblem, dismissProblem };
});
