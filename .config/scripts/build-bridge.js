// npm run build:bridge
import { buildBridge } from './bridge.js';

buildBridge();
