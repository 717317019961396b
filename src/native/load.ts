// Loads the compiled C++ addon.
import { createRequire } from 'node:module'
import { packagePath } from './root'

/** Untyped here. Each file beside this one gives a part of it its types. */
export const addon: unknown = createRequire(import.meta.url)(packagePath('build/Release/hrd.node'))
