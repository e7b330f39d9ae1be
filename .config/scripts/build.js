// npm run build
import { build } from './bundles.js';

build();
