// The protocol's modules build zod schemas as they load, and zod then tries eval, which the page's content security
// policy reports as a violation. This must be the page's first import.
import { config } from 'zod';

config({ jitless: true });
