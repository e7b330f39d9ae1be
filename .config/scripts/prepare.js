// npm runs this after an install in a checkout, before a pack, and twice in the clone that it makes of a git URL.
import { buildIfStale } from './bundles.js';
import { installIfMissing } from './dependencies.js';

installIfMissing();
buildIfStale();
