import { ClipboardList, Spline } from '@lucide/vue';
import type { Component } from 'vue';
import JobsPage from '../jobs/JobsPage.vue';
import StoredPrograms from '../jobs/StoredPrograms.vue';
import JogPanel from '../jog/JogPanel.vue';
import RunPage from '../run/RunPage.vue';
import type { PageName } from './page-store.ts';

export interface Page {
  readonly icon: Component;
  readonly main: Component;
  /** Shown under the position. */
  readonly side: Component;
}

export const PAGES: Readonly<Record<PageName, Page>> = {
  Run: { icon: Spline, main: RunPage, side: JogPanel },
  Jobs: { icon: ClipboardList, main: JobsPage, side: StoredPrograms },
};
