// Loads the C++ addon: the one compiled here, or else the prebuilt one. scripts/build-steps.js has checked that it fits
// this system and these sources.
import { existsSync } from 'node:fs'
import { createRequire } from 'node:module'
import { packagePath } from './root'

const compiled = packagePath('build/Release/hrd.node')

export const ADDON_PATH = existsSync(compiled)
  ? compiled
  : packagePath('prebuilds', `${process.platform}-${process.arch}`, 'hrd.node')

/** Untyped here. Each file beside this one gives a part of it its types. */
export const addon: unknown = createRequire(import.meta.url)(ADDON_PATH)
