// npm run lint:bridge
import { lintBridge } from './bridge.js';

lintBridge();
