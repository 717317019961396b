// Which pictures go into the HTML report, and at what size.
import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import type { ArchivedPass } from '../../../shared/archive'
import type { Picture } from '../../../shared/imagery'
import { startWorker, workerEnded } from '../../system/workers'

/** The report should still go through e-mail. */
const BUDGET_BYTES = 15e6
const SHRINK_ABOVE_BYTES = 2e6
const SHRUNK_WIDTH = 1100
/** Of composites and of maps. They are listed best first. */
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
  const chosen = []
  let budget = BUDGET_BYTES
  for (const picture of [...ofKind('composite'), ...ofKind('map')]) {
    // Only what the folder really holds: a report from elsewhere could name any path.
    const file = files.find(({ path }) => path === picture.path)
    if (!file) continue
    const png = await (file.sizeBytes > SHRINK_ABOVE_BYTES ? shrink : readFile)(join(folder, file.path))
    if (!png || png.length > budget) continue
    budget -= png.length
    chosen.push({ ...picture, png })
  }
  return chosen
}
