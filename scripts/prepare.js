// Installs and builds whatever is missing or out of date, so that `npm start` and `npm test` need no step before them.
// Arguments name single steps: npm sees to the addon where the package is installed, and bundles where it is packed.
import { ALL_STEPS, build } from './build-steps.js'

await build(process.argv.length > 2 ? process.argv.slice(2) : ALL_STEPS)
