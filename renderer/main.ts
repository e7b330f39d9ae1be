import './connection/no-eval.ts';
import './app/theme.css';
import './app/base.css';
import { createPinia } from 'pinia';
import { createApp } from 'vue';
import App from './app/App.vue';
import { useMessageStore } from './app/message-store.ts';

const pinia = createPinia();
const app = createApp(App).use(pinia);
app.config.errorHandler = (error) => {
  console.error(error);
  useMessageStore(pinia).reportProblem(`The screen has a fault (${String(error)}). Reload it: a job is not affected.`);
};
app.mount('#app');
