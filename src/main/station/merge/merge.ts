// Merges several receptions of one pass into a new pass folder, as `hrd merge` and the archive do. The frames are joined
// in a hidden folder first, so a merge that is refused or killed replaces nothing.
import { mkdir, readFile, rm, rmdir, stat, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import type { PassReport } from '../../../shared/report'
import { putInPlace, whenFree } from '../../system/held-files'
import { startWorker, workerEnded } from '../../system/workers'
import { bytesForFrames, explainWriting, formatBytes, freeBytesAt } from '../disk'
import { finishPass, type FinishOptions } from '../pass/finish'
import { claimFolder, lockPass, PASS_FILES, type FolderRequest } from '../pass/folder'
import { writeStored } from '../versioned-json'
import { decodeInput, findInputs, type MergeInput } from './inputs'
import type { MergedFrames } from './merge-frames'
import type { MergeJob, MergeMessage } from './merge.worker'
import { mergedReport, type ReportedReception } from './merged-report'
import type { ReceptionFile } from './reception'

const WORK_FOLDER = '.hrd-merge'

export interface MergeOptions extends FinishOptions {
  overwrite: boolean
  /** Gives up the merge, if its frames are not joined yet. */
  cancel: AbortSignal
  onProgress(fraction: number): void
  /** The frames are safe in the folder; the products come next. */
  onJoined(): void
}

/** A merge can wait, and must not take the disk from a pass that cannot. */
async function checkRoom(files: ReceptionFile[], folder: string): Promise<void> {
  const sizes = await Promise.all(files.map(async ({ path }) => (await stat(path)).size))
  const [needed, free] = [bytesForFrames(Math.max(0, ...sizes)), await freeBytesAt(folder)]
  if (free === null || free >= needed) return
  throw new Error(
    `The merged pass needs about ${formatBytes(needed)}, and the disk that holds ${folder} has ${formatBytes(free)} free.`,
  )
}

async function mergeInWorker(job: MergeJob, { cancel, onProgress }: MergeOptions): Promise<MergedFrames> {
  cancel.throwIfAborted()
  const worker = startWorker('merge', job)
  const results: MergedFrames[] = []
  worker.on('message', (message: MergeMessage) =>
    'merged' in message ? results.push(message.merged) : onProgress(message.fraction),
  )
  const stop = (): void => void worker.terminate()
  cancel.addEventListener('abort', stop)
  await workerEnded(worker).finally(() => cancel.removeEventListener('abort', stop))
  cancel.throwIfAborted()
  return results[0]
}

/** Leaves the merged frames in `work`, and gives their report. */
async function joinFrames(inputs: MergeInput[], work: string, options: MergeOptions): Promise<PassReport> {
  const startedAt = new Date()
  const files: ReceptionFile[] = []
  const receptions: ReportedReception[] = []
  for (const [at, { name, path, pass }] of inputs.entries()) {
    const folder = pass?.folder ?? join(work, String(at))
    const report = pass?.report ?? (await decodeInput(name, path ?? '', folder, options.cancel))
    receptions.push({ name, report, decodedNow: !pass })
    const frames = pass ? path : report.frames.good > 0 && join(folder, PASS_FILES.frames)
    if (frames) files.push({ name, path: frames, verified: report.signal !== null })
  }
  await checkRoom(files, work)
  return mergedReport(
    receptions,
    await mergeInWorker({ files, path: join(work, PASS_FILES.frames) }, options),
    startedAt,
  )
}

/** The first reception's orbit and settings go with the merged pass, since they may be another station's. */
async function copyRecords(inputs: MergeInput[], folder: string): Promise<void> {
  for (const name of [PASS_FILES.orbit, PASS_FILES.settings]) {
    const copies = await Promise.all(
      inputs.map(({ pass }) => (pass?.report.frames.good ? readFile(join(pass.folder, name)).catch(() => null) : null)),
    )
    const content = copies.find((copy) => copy !== null)
    if (content) await writeFile(join(folder, name), content)
  }
}

async function writeJoined(inputs: MergeInput[], out: FolderRequest, options: MergeOptions): Promise<void> {
  const work = join(out.path, WORK_FOLDER)
  const clearWork = (): Promise<void> => whenFree(() => rm(work, { recursive: true, force: true }))
  await mkdir(out.path, { recursive: true })
  let release = lockPass(out.path)
  try {
    await clearWork()
    await mkdir(work)
    const report = await joinFrames(inputs, work, options)
    release()
    release = (): void => {}
    release = await claimFolder(out)
    await putInPlace(join(work, PASS_FILES.frames), join(out.path, PASS_FILES.frames))
    await writeStored(join(out.path, PASS_FILES.report), report)
    await copyRecords(inputs, out.path)
  } finally {
    await clearWork().catch(() => {})
    release()
  }
}

/** `paths` are pass folders, or files that `hrd decode` takes. */
export async function mergePasses(paths: string[], folder: string, options: MergeOptions): Promise<PassReport> {
  const out = { path: folder, overwrite: options.overwrite, input: null }
  const inputs = await findInputs(paths, out)
  const wasThere = await stat(folder).then(Boolean, () => false)
  try {
    await writeJoined(inputs, out, options)
  } catch (error) {
    if (!wasThere) await rmdir(folder).catch(() => {})
    throw explainWriting(error, folder)
  }
  options.onJoined()
  return finishPass(folder, options)
}
