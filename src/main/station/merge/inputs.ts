// Finds the frames of each reception that is to be merged: in a pass folder, or by decoding a file. It only reads them.
import { stat } from 'node:fs/promises'
import { basename, dirname, join, sep } from 'node:path'
import { MOST_RECEPTIONS } from '../../../shared/merge'
import type { PassReport } from '../../../shared/report'
import { codeOf, InputError, messageOf } from '../../system/errors'
import { USUAL_THREADS } from '../../system/workers'
import { holderOf } from '../folder-lock'
import { checkFolder, PASS_FILES, type FolderRequest } from '../pass/folder'
import { readReport } from '../pass/read-report'
import { openReplay } from '../pass/replay'
import { packetTotal } from '../pass/report'
import { Run } from '../pass/run'
import { liesWithin, truePath } from '../paths'

export interface MergeInput {
  name: string
  /** The file of its frames. Null for a pass folder that has none. */
  path: string | null
  /** Null for a file that stands alone, whose frames may be in any form and are yet to be decoded. */
  pass: { folder: string; report: PassReport } | null
}

const NO_PACKETS = 'holds packets but no frames, and only frames can be merged'

const exists = (path: string): Promise<boolean> => stat(path).then(Boolean, () => false)

/** The last parts of each path, as few as tell it from the others. */
function namesOf(paths: string[]): string[] {
  const tail = (path: string, parts: number): string => path.split(sep).slice(-parts).join('/')
  return paths.map((path) => {
    let parts = 1
    while (paths.some((other) => other !== path && tail(other, parts) === tail(path, parts))) parts++
    return tail(path, parts)
  })
}

/** The true path of a reception. The frames.cadu of a pass stands for its folder. */
async function locate(given: string): Promise<{ path: string; isFolder: boolean }> {
  const facts = await stat(given).catch((error: unknown) => {
    throw new InputError(
      `${given} ${codeOf(error) === 'ENOENT' ? 'does not exist. Check the path.' : `cannot be read: ${messageOf(error)}`}`,
    )
  })
  const path = await truePath(given)
  const ofPass = basename(path) === PASS_FILES.frames && (await exists(join(dirname(path), PASS_FILES.report)))
  return { path: ofPass ? dirname(path) : path, isFolder: ofPass || facts.isDirectory() }
}

async function passIn(folder: string, name: string): Promise<MergeInput> {
  if (holderOf(folder) !== null) throw new InputError(`${name} is still being written. Wait for its pass to end.`)
  const report = await readReport(folder)
  if (!report)
    throw new InputError(
      `${folder} holds no pass: it has no ${PASS_FILES.frames}. Name a pass folder or a file of frames.`,
    )
  const path = join(folder, PASS_FILES.frames)
  const hasFrames = await exists(path)
  if (!hasFrames && packetTotal(report) > 0) throw new InputError(`${name} ${NO_PACKETS}.`)
  if (!hasFrames && report.frames.good > 0)
    throw new InputError(`${name} has lost its ${PASS_FILES.frames}. Put it back.`)
  // Without our report beside it, a frames.cadu may be another program's.
  const isOurs = !hasFrames || (await exists(join(folder, PASS_FILES.report)))
  return { name, path: hasFrames ? path : null, pass: isOurs ? { folder, report } : null }
}

/** Throws unless the receptions can be read, and `out` can be written without touching any of them. */
export async function findInputs(paths: string[], out: FolderRequest): Promise<MergeInput[]> {
  if (paths.length < 2 || paths.length > MOST_RECEPTIONS) {
    throw new InputError(`A merge takes from 2 to ${MOST_RECEPTIONS} receptions; ${paths.length} is not within that.`)
  }
  const located = await Promise.all(paths.map(locate))
  const names = namesOf(located.map(({ path }) => path))
  const twice = names.find((name, at) => names.indexOf(name) !== at)
  if (twice) throw new InputError(`${twice} is named twice. Name each reception once.`)
  const inputs: MergeInput[] = []
  for (const [at, { path, isFolder }] of located.entries()) {
    if (isFolder && (await liesWithin(path, out.path))) {
      throw new InputError(
        `${out.path} lies in the reception ${names[at]}, which a merge leaves as it is. Give another --out.`,
      )
    }
    const input = isFolder ? await passIn(path, names[at]) : { name: names[at], path, pass: null }
    await checkFolder({ ...out, input: input.path })
    inputs.push(input)
  }
  return inputs
}

/** Decodes a file of any form that `hrd decode` takes into the frames of a pass in `folder`. */
export async function decodeInput(
  name: string,
  path: string,
  folder: string,
  cancel: AbortSignal,
): Promise<PassReport> {
  const run = await Run.start(
    {
      ...{ kind: 'replay', until: 'frames', link: null, prbs: false, record: false, speed: 'flat-out' },
      ...{ threads: USUAL_THREADS, settings: null, orbitsAt: async () => [], noradId: null },
      folder: { path: folder, overwrite: false, input: path },
      async open(onEvent) {
        // Files with numbers in their names are receptions here, not the parts of one recording.
        const source = await openReplay({ path, joinParts: false, speed: null }, onEvent)
        if (source.info.stream.format !== 'packets') return source
        await source.stop()
        throw new InputError(`${name} ${NO_PACKETS}.`)
      },
    },
    { onChange: () => {}, onLog: () => {} },
  )
  const stop = (): void => run.stop()
  if (cancel.aborted) stop()
  cancel.addEventListener('abort', stop)
  const { report, failure } = await run.done.finally(() => cancel.removeEventListener('abort', stop))
  cancel.throwIfAborted()
  if (failure || !report) throw failure
  return report
}
