// npm run lint:bridge
import { checkLicences } from './bridge-licences.js';
import { lintBridge } from './bridge.js';

lintBridge();
checkLicences();
