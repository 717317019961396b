// Clears or moves the products that lie in a pass folder, and keeps its packets safe while products are made from them
// again. Only files with the station's own names are touched: the folder may hold a user's files.
import { existsSync, mkdirSync, readdirSync, renameSync, rmdirSync, rmSync, statSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { PDS_FOLDER, SPACECRAFT_FOLDER } from '../../shared/pass-folder'
import { THUMBNAIL_PATH } from '../../shared/imagery'
import { CRIS_IMAGE_FOLDER, SOUNDER_FILES, SOUNDER_FOLDER } from '../../shared/sounders'
import { removeLeftover, whenFreeSync } from '../system/held-files'
import { checkDeletable, prepareDeletion } from '../system/joint-deletion'
import { isDataFile, isPdsFile } from './pds/names'
import { RDR_FOLDER } from './rdr/rdr'
import { isOwnSdr, SDR_FOLDER } from './sdr/sdr'

/** The folder that holds an earlier run's packets while they are read again. It gets and loses this name atomically. */
const ASIDE = `${PDS_FOLDER}.earlier`
const GATHERING = `${ASIDE}.gathering`
const SPENT = `${ASIDE}.spent`
const RDR_NAME = /^R[A-Z-]+_.*_hrds_ops\.h5(\.part)?$/

const remove = (...path: string[]): void => whenFreeSync(() => rmSync(join(...path), { recursive: true, force: true }))
const move = (from: string, to: string): void => whenFreeSync(() => renameSync(from, to))

function namesIn(...path: string[]): string[] {
  return statSync(join(...path), { throwIfNoEntry: false })?.isDirectory() ? readdirSync(join(...path)) : []
}

const IMAGE_PATHS = ['images/viirs', 'images/atms', CRIS_IMAGE_FOLDER, THUMBNAIL_PATH, `${THUMBNAIL_PATH}.tmp`]
const SOUNDER_PATHS = Object.values(SOUNDER_FILES).flatMap((path) => [path, `${path}.part`])

/** The paths of the products in a folder, from that folder. */
function productsIn(folder: string): string[] {
  const named = (inner: string, isOurs: (name: string) => boolean): string[] =>
    namesIn(folder, inner)
      .filter(isOurs)
      .map((name) => `${inner}/${name}`)
  return [
    ...named(PDS_FOLDER, isPdsFile),
    ...named(RDR_FOLDER, (name) => RDR_NAME.test(name)),
    ...named(SOUNDER_FOLDER, (name) => SOUNDER_PATHS.includes(`${SOUNDER_FOLDER}/${name}`)),
    ...named(SDR_FOLDER, isOwnSdr),
    ...named('images', (name) => IMAGE_PATHS.includes(`images/${name}`)),
  ]
}

const productPaths = (folder: string): string[] => productsIn(folder).map((path) => join(folder, path))

/** Removes none if another program holds one. */
function removeAll(folder: string, paths: string[]): void {
  whenFreeSync(() => prepareDeletion(folder, paths))
  for (const path of paths) remove(path)
}

function spacecraftFolders(folder: string): string[] {
  return namesIn(folder, SPACECRAFT_FOLDER)
    .filter((name) => /^\d{3}$/.test(name))
    .map((name) => join(folder, SPACECRAFT_FOLDER, name))
}

function removeIfEmpty(...path: string[]): void {
  try {
    rmdirSync(join(...path))
  } catch {
    // It holds something, or is not there.
  }
}

/** Removes the folders of further spacecraft that hold no files. */
export function removeEmptyFolders(folder: string): void {
  const folders = spacecraftFolders(folder)
  for (const inner of folders) {
    for (const name of [PDS_FOLDER, RDR_FOLDER, SDR_FOLDER, SOUNDER_FOLDER, 'images']) removeIfEmpty(inner, name)
    removeIfEmpty(inner)
  }
  if (folders.length > 0) removeIfEmpty(folder, SPACECRAFT_FOLDER)
}

export function moveProducts(from: string, to: string): void {
  for (const path of productsIn(from)) {
    mkdirSync(dirname(join(to, path)), { recursive: true })
    move(join(from, path), join(to, path))
    removeIfEmpty(dirname(join(from, path)))
  }
}

const allProductPaths = (folder: string): string[] => [folder, ...spacecraftFolders(folder)].flatMap(productPaths)

/** Throws if another program holds a product, which could then not be made anew. */
export const checkProductsDeletable = (folder: string): void => checkDeletable(allProductPaths(folder))

/** The files in `alongWith` go together with the products, and after them. */
export function clearProducts(folder: string, alongWith: string[] = []): void {
  dropPacketsAside(folder)
  remove(folder, GATHERING)
  removeAll(folder, [...allProductPaths(folder), ...alongWith])
  removeEmptyFolders(folder)
}

/** Clears the products but keeps the packets, safe from a crash at any step. Returns their files, the diary first. */
export function setPacketsAside(folder: string): string[] {
  if (!existsSync(join(folder, ASIDE))) {
    const names = namesIn(folder, PDS_FOLDER).filter(isDataFile)
    if (names.length === 0 && !existsSync(join(folder, GATHERING))) return []
    mkdirSync(join(folder, GATHERING), { recursive: true })
    for (const name of names) move(join(folder, PDS_FOLDER, name), join(folder, GATHERING, name))
    move(join(folder, GATHERING), join(folder, ASIDE))
  }
  removeAll(folder, productPaths(folder))
  return namesIn(folder, ASIDE)
    .sort()
    .map((name) => join(folder, ASIDE, name))
}

export function dropPacketsAside(folder: string): void {
  remove(folder, SPENT)
  if (existsSync(join(folder, ASIDE))) move(join(folder, ASIDE), join(folder, SPENT))
  removeLeftover(join(folder, SPENT))
}
