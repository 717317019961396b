// The prebuilt addons. Each lies in prebuilds/TARGET beside the fingerprint of the sources that it was compiled from.
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { filesUnder, fingerprint, isStamped, ROOT, stamp, stampFile } from './files.js'

export const isNative = (path) => /\.(cpp|h|gyp)$/.test(path)
export const nativeSources = () => filesUnder(['src/native', 'binding.gyp']).filter(isNative)
export const sourceFingerprint = () => fingerprint(nativeSources())

/** This system's name among the targets. */
export const HOST = `${process.platform}-${process.arch}`

// src/native/load.ts takes the first of these two that exists.
export const COMPILED_ADDON = join(ROOT, 'build/Release/hrd.node')
export const prebuiltAddon = (target) => join(ROOT, 'prebuilds', target, 'hrd.node')

/** Whether the target has an addon that was compiled from the sources with this fingerprint. */
export const isCurrent = (target, sources) =>
  existsSync(prebuiltAddon(target)) && isStamped(`prebuilds/${target}`, sources)

export function storePrebuilt(target, addon, sources) {
  const folder = `prebuilds/${target}`
  // A new file, since writing over an addon would crash a station that has it loaded.
  rmSync(join(ROOT, folder), { recursive: true, force: true })
  mkdirSync(join(ROOT, folder), { recursive: true })
  copyFileSync(addon, prebuiltAddon(target))
  stamp(folder, sources)
}

export const runsOnMusl = () =>
  existsSync('/proc/self/maps') && readFileSync('/proc/self/maps', 'latin1').includes('/ld-musl-')

/** Why this system cannot take the prebuilt addon, or undefined if it can. */
export function prebuiltMisfit(sources) {
  const addon = prebuiltAddon(HOST)
  if (!existsSync(addon)) return `There is no prebuilt addon for ${HOST}.`
  if (!isCurrent(HOST, sources)) return 'The prebuilt addon was compiled from other sources than these.'
  // musl's loader accepts a library that asks for glibc, and the two differ in ways that show only later.
  if (runsOnMusl() && readFileSync(addon).includes('libc.so.6')) {
    return 'The prebuilt addon needs glibc, and this system has musl.'
  }
  try {
    createRequire(import.meta.url)(addon)
    return undefined
  } catch (error) {
    return `The prebuilt addon does not load here (${error.message.trim()}).`
  }
}

/** An addon that was compiled from earlier sources would be loaded in place of the prebuilt one. */
export function discardCompiledAddon() {
  for (const path of [stampFile('build'), COMPILED_ADDON]) rmSync(path, { force: true })
}

/** Before packing: drops the addons of other sources, and adds this machine's compiled one if it has no prebuilt one. */
export function gatherPrebuilts() {
  const [folder, sources] = [join(ROOT, 'prebuilds'), sourceFingerprint()]
  for (const target of existsSync(folder) ? readdirSync(folder) : []) {
    if (isCurrent(target, sources)) continue
    console.error(`Removing prebuilds/${target}, which is out of date. "npm run prebuilds" makes it again.`)
    rmSync(join(folder, target), { recursive: true, force: true })
  }
  if (!isCurrent(HOST, sources) && isStamped('build', sources)) storePrebuilt(HOST, COMPILED_ADDON, sources)
}
