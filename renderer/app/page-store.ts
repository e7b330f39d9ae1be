import { defineStore } from 'pinia';
import { ref } from 'vue';

export type PageName = 'Run' | 'Jobs';

export const usePageStore = defineStore('page', () => ({ current: ref<PageName>('Run') }));
