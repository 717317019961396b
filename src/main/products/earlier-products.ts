// Clears the products that an earlier run left in a pass folder, and keeps its packets safe while products are made
// from them again. Only files with the station's own names are touched: the folder may hold a user's files.
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { PDS_FOLDER } from '../../shared/pass-folder'
import { THUMBNAIL_PATH } from '../../shared/imagery'
import { isDataFile, isPdsFile } from './pds/names'
import { RDR_FOLDER } from './rdr/rdr'

/** The folder that holds an earlier run's packets while they are read again. It gets and loses this name atomically. */
const ASIDE = `${PDS_FOLDER}.earlier`
const GATHERING = `${ASIDE}.gathering`
const SPENT = `${ASIDE}.spent`
const RDR_NAME = /^R[A-Z-]+_.*_hrds_ops\.h5(\.part)?$/

const remove = (...path: string[]): void => rmSync(join(...path), { recursive: true, force: true })

function namesIn(...path: string[]): string[] {
  return statSync(join(...path), { throwIfNoEntry: false })?.isDirectory() ? readdirSync(join(...path)) : []
}

function clearFiles(folder: string): void {
  for (const name of namesIn(folder, PDS_FOLDER).filter(isPdsFile)) remove(folder, PDS_FOLDER, name)
  for (const name of namesIn(folder, RDR_FOLDER)) if (RDR_NAME.test(name)) remove(folder, RDR_FOLDER, name)
  if (namesIn(folder, 'images').length === 0) return
  for (const path of ['images/viirs', 'images/atms', THUMBNAIL_PATH, `${THUMBNAIL_PATH}.tmp`]) remove(folder, path)
}

export function clearProducts(folder: string): void {
  dropPacketsAside(folder)
  remove(folder, GATHERING)
  clearFiles(folder)
}

/** Clears the products but keeps the packets, safe from a crash at any step. Returns their files, the diary first. */
export function setPacketsAside(folder: string): string[] {
  if (!existsSync(join(folder, ASIDE))) {
    const names = namesIn(folder, PDS_FOLDER).filter(isDataFile)
    if (names.length === 0 && !existsSync(join(folder, GATHERING))) return []
    mkdirSync(join(folder, GATHERING), { recursive: true })
    for (const name of names) renameSync(join(folder, PDS_FOLDER, name), join(folder, GATHERING, name))
    renameSync(join(folder, GATHERING), join(folder, ASIDE))
  }
  clearFiles(folder)
  return namesIn(folder, ASIDE)
    .sort()
    .map((name) => join(folder, ASIDE, name))
}

export function dropPacketsAside(folder: string): void {
  remove(folder, SPENT)
  if (existsSync(join(folder, ASIDE))) renameSync(join(folder, ASIDE), join(folder, SPENT))
  remove(folder, SPENT)
}
