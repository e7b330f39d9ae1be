import { defineStore } from 'pinia';
import { ref } from 'vue';

export type PageName = 'Run' | 'Set-up' | 'Probe' | 'Tools' | 'Jobs' | 'Motion lab' | 'Machine';

export const usePageStore = defineStore('page', () => ({ current: ref<PageName>('Run') }));
