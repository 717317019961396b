// Chooses the pictures of a pass for its HTML report, and scales down the large ones.
import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import type { ArchivedPass } from '../../../shared/archive'
import type { Picture } from '../../../shared/imagery'
import { startWorker, workerEnded } from '../../system/workers'

/** The most that all pictures may take together, so that the report can be sent by e-mail. */
const BUDGET_BYTES = 15e6
const SHRINK_ABOVE_BYTES = 2e6
const SHRUNK_WIDTH = 1100
/** How many composites, and how many maps, are included. A report lists them best first. */
const MOST_OF_A_KIND = 2

/** Null if the file is no picture that can be shrunk. */
async function shrink(path: string): Promise<Buffer | null> {
  const worker = startWorker('shrink', { path, mostWidth: SHRUNK_WIDTH })
  let png: Buffer | null = null
  worker.once('message', (bytes: Uint8Array) => (png = Buffer.from(bytes)))
  await workerEnded(worker).catch(() => {})
  return png
}

export async function reportPictures({ folder, report, files }: ArchivedPass): Promise<(Picture & { png: Buffer })[]> {
  const ofKind = (kind: Picture['kind']): Picture[] =>
    (report.products?.imagery?.pictures ?? []).filter((picture) => picture.kind === kind).slice(0, MOST_OF_A_KIND)
  // CrIS's other picture is 90 pixels wide and has 16 bits, which a browser shows as a flat grey.
  const crisMaps = (report.products?.cris?.pictures ?? []).filter(({ kind }) => kind === 'map')
  const chosen = []
  let budget = BUDGET_BYTES
  for (const picture of [...ofKind('composite'), ...ofKind('map'), ...crisMaps]) {
    // Only files found in the pass folder are read, because a report from elsewhere could name any path.
    const file = files.find(({ path }) => path === picture.path)
    if (!file) continue
    const png = await (file.sizeBytes > SHRINK_ABOVE_BYTES ? shrink : readFile)(join(folder, file.path))
    if (!png || png.length > budget) continue
    budget -= png.length
    chosen.push({ ...picture, png })
  }
  return chosen
}
