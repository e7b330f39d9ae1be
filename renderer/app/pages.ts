import { ChartSpline, ClipboardList, Crosshair, Drill, Move, Settings, Spline } from '@lucide/vue';
import { defineAsyncComponent, type Component } from 'vue';
import JobsPage from '../jobs/JobsPage.vue';
import ProgramDetails from '../jobs/ProgramDetails.vue';
import JogPanel from '../jog/JogPanel.vue';
import MachinePage from '../profiles/MachinePage.vue';
import MachineSide from '../profiles/MachineSide.vue';
import ProbePage from '../probing/ProbePage.vue';
import RunPage from '../run/RunPage.vue';
import SetUpPage from '../set-up/SetUpPage.vue';
import ToolsPage from '../tools/ToolsPage.vue';
import type { PageName } from './page-store.ts';

export interface Page {
  readonly icon: Component;
  readonly main: Component;
  /** Shown under the position. */
  readonly side: Component;
}

export const PAGES: Readonly<Record<PageName, Page>> = {
  Run: { icon: Spline, main: RunPage, side: JogPanel },
  'Set-up': { icon: Move, main: SetUpPage, side: JogPanel },
  Probe: { icon: Crosshair, main: ProbePage, side: JogPanel },
  Tools: { icon: Drill, main: ToolsPage, side: JogPanel },
  Jobs: { icon: ClipboardList, main: JobsPage, side: ProgramDetails },
  'Motion lab': {
    icon: ChartSpline,
    main: defineAsyncComponent(() => import('../lab/LabPage.vue')),
    side: defineAsyncComponent(() => import('../lab/LabSide.vue')),
  },
  Machine: { icon: Settings, main: MachinePage, side: MachineSide },
};
