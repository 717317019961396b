// Completes the products and the report of an interrupted pass from the frames in its folder, as `hrd finish` does.
import { open, rm, stat, truncate } from 'node:fs/promises'
import { join } from 'node:path'
import { z } from 'zod'
import type { HistoryPoint } from '../../../shared/history'
import { LINKS, type Link } from '../../../shared/links'
import { locationSchema, orbitSchema } from '../../../shared/orbit'
import type { ProductTelemetry, ValueFiles } from '../../../shared/products'
import type { PassReport } from '../../../shared/report'
import { CaduSplitter, isAsm } from '../../ccsds/cadu-splitter'
import { checkProductsDeletable } from '../../products/earlier-products'
import { InputError } from '../../system/errors'
import { removeLeftover, whenFree } from '../../system/held-files'
import { explainWriting } from '../disk'
import { readStored, writeStored } from '../versioned-json'
import { lockPass, namesIn, PASS_FILES } from './folder'
import { readJournal } from './journal'
import { productsFailureOf, startProductsStage, withProducts } from './products-stage'
import { readReport } from './read-report'
import { writeFinalReport } from './folder-writer'
import { blankReport, withOutcome } from './report'
import { fitHistory, type OrbitsAt } from './predicted-pass'

const TEMPORARY_FILE = /\.json\.[\da-f]{8}\.tmp$/
const orbitUsedSchema = z.object({ location: locationSchema, orbit: orbitSchema })

/** Tells the link from the CADU length, by where the file's second and third ASMs stand. */
async function linkOfFrames(path: string): Promise<Link | null> {
  const file = await whenFree(() => open(path))
  const { buffer, bytesRead } = await file.read(Buffer.alloc(4096), 0, 4096, 0).finally(() => file.close())
  const markerAt = (at: number): boolean => isAsm(buffer.subarray(0, bytesRead), at)
  return Object.values(LINKS).find(({ caduBytes }) => markerAt(caduBytes) && markerAt(2 * caduBytes)) ?? null
}

/** Enough for two whole CADUs and a partial one, of any link. */
const TAIL_BYTES = 4096

/** Cuts off a partial last CADU. The file's length does not tell it, since CADUs of two links may be mixed. */
async function cutPartialCadu(path: string): Promise<void> {
  const { size } = await stat(path)
  const from = Math.max(0, size - TAIL_BYTES)
  const file = await whenFree(() => open(path))
  const { buffer } = await file.read(Buffer.alloc(size - from), 0, size - from, from).finally(() => file.close())
  const splitter = new CaduSplitter(() => {})
  splitter.push(buffer)
  splitter.end()
  if (splitter.wholeBytes > 0 && from + splitter.wholeBytes < size)
    await whenFree(() => truncate(path, from + splitter.wholeBytes))
}

/** Removes what a crash leaves behind, temporary files and a partial last CADU, and returns the link of the frames. */
async function removePartialWrites(folder: string, report: PassReport): Promise<Link | null> {
  const names = await namesIn(folder)
  for (const draft of names.filter((name) => TEMPORARY_FILE.test(name))) removeLeftover(join(folder, draft))
  if (!names.includes(PASS_FILES.frames)) return null
  const path = join(folder, PASS_FILES.frames)
  const link = await linkOfFrames(path)
  if (!report.finished) await cutPartialCadu(path)
  return link
}

export interface FinishOptions {
  orbitsAt: OrbitsAt
  /** Besides those that the pass was started with. */
  valueFiles?: Partial<ValueFiles>
  onTelemetry(telemetry: ProductTelemetry): void
  warn?: (text: string) => void
}

async function complete(folder: string, found: PassReport, options: FinishOptions): Promise<PassReport> {
  const used = await readStored(join(folder, PASS_FILES.orbit), orbitUsedSchema)
  const history = await readJournal<HistoryPoint>(join(folder, PASS_FILES.history), 'seconds')
  await whenFree(() => checkProductsDeletable(folder))
  const link = await removePartialWrites(folder, found)
  const { outcome, summary, finished } = blankReport(new Date())
  await writeStored(join(folder, PASS_FILES.report), { ...found, outcome, summary, finished })
  await whenFree(() => rm(join(folder, PASS_FILES.lateReport), { force: true }))

  const notes = new Set(found.notes)
  const asked = (kind: keyof ValueFiles): boolean => Boolean(found.valueFiles?.[kind] || options.valueFiles?.[kind])
  const isDeclined = [found, options].some(({ valueFiles }) => valueFiles?.crisSpectra === false)
  const valueFiles = {
    sdr: asked('sdr'),
    floatMaps: asked('floatMaps'),
    crisSpectra: asked('crisSpectra') || !isDeclined,
  }
  const stage = await startProductsStage({
    folder,
    input: 'frames',
    until: 'products',
    valueFiles,
    orbitsAt: used ? async () => [{ orbit: used.orbit, warning: null }] : options.orbitsAt,
    warn: (text) => notes.add(text),
    onTelemetry: options.onTelemetry,
  })
  const products = await stage.finish()
  const mirrored = history.some((point) => point.dopplerHz !== point.carrierOffsetHz)
  return withOutcome({
    ...withProducts({ ...found, link: found.link ?? link?.id ?? null }, products),
    until: 'products',
    valueFiles,
    finished: products.failures.length === 0,
    dopplerFit: found.dopplerFit ?? (used && fitHistory(used.orbit, used.location, history, mirrored)),
    notes: [...notes],
  })
}

/** Safe to repeat. A pass whose reception was cut off keeps the outcome `interrupted`, but gets `finished: true`. */
export async function finishPass(folder: string, options: FinishOptions): Promise<PassReport> {
  const refusal = new InputError(`${folder} holds no pass: it has no ${PASS_FILES.report} and no ${PASS_FILES.frames}.`)
  if (!(await readReport(folder))) throw refusal
  let release = (): void => {}
  try {
    release = lockPass(folder)
    // The report is read again under the lock, because the pass may have ended since the first reading.
    const found = await readReport(folder)
    if (!found) throw refusal
    const report = await writeFinalReport(folder, await complete(folder, found, options), options.warn ?? (() => {}))
    const failure = report.products && productsFailureOf(report.products)
    if (failure) throw failure
    return report
  } catch (error) {
    throw explainWriting(error, folder)
  } finally {
    release()
  }
}
