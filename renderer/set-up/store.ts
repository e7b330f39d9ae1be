import { defineStore } from 'pinia';
import { ref, shallowRef } from 'vue';
import type { MacroFile } from '../../core/macros/macro-file.ts';

export interface MacroDraft {
  /** Undefined for a new one. */
  readonly id?: number;
  name: string;
  text: string;
}

/** What is chosen and half typed on the Set-up page, so that a look at another page loses none of it. */
export const useSetUpStore = defineStore('set-up', () => ({
  subject: ref<'MDI' | 'Macros' | 'Work offsets'>('MDI'),
  mdiLine: ref(''),
  /** Those of the last line from here. Other units start MDI's modes afresh. */
  mdiUnits: ref<'mm' | 'inch'>(),
  macroDraft: ref<MacroDraft>(),
  /** While their import is offered. */
  macroFiles: shallowRef<readonly MacroFile[]>(),
  rpm: ref<number>(),
  direction: ref<'clockwise' | 'anticlockwise'>('clockwise'),
}));
