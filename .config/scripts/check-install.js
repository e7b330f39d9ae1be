// npm run check:install [-- VITEST ARGUMENTS]
import { buildIfStale } from './bundles.js';
import { installIfStale } from './dependencies.js';
import { fail } from './steps.js';
import { runVitest } from './vitest.js';

if (process.platform !== 'linux') fail('The installs are checked on Linux only.');
installIfStale();
buildIfStale();
runVitest('vitest.install.config.js');
