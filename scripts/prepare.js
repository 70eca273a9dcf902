// Installs and builds if need be. `--force` builds in any case.
import { ensureBuilt } from './checkout.js';

ensureBuilt({ force: process.argv.includes('--force') });
