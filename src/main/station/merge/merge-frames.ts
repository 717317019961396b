// Joins the frame files of several receptions into one, with every frame once and in the order sent. It reads them
// twice, to index and to copy, and blocks its thread.
import { statSync } from 'node:fs'
import { LINKS } from '../../../shared/links'
import type { Contribution } from '../../../shared/merge'
import { ASM, readVcduHeader } from '../../ccsds/vcdu'
import { uncorrectableCadu } from '../../chain/cadu-correction'
import { FrameFile } from '../../chain/frame-file'
import { SpacecraftCounter, type FrameTally } from '../../chain/spacecraft-counter'
import { InputError } from '../../system/errors'
import { ChannelOrder } from './channel-order'
import { downlinkOrder } from './downlink-order'
import { contentHash, FrameIndex } from './frame-index'
import { byChannel, indexReception, type Reception, type ReceptionFile } from './reception'
import { checkAgreement, checkSamePass } from './same-pass'
import { CaduReader, repairCadu } from './stored-cadus'

/** Ten whole passes of the faster link. The index takes a twentieth as much memory. */
export const MOST_MERGE_BYTES = 32 * 2 ** 30
const SHORTEST_CADU_BYTES = Math.min(...Object.values(LINKS).map(({ caduBytes }) => caduBytes))
const CADUS_PER_WRITE = 1024

export interface MergedFrames {
  tally: FrameTally
  linkId: keyof typeof LINKS
  /** From the first packet's time to the last; null if no packet has one. */
  spanSeconds: number | null
  contributions: Omit<Contribution, 'esN0Db'>[]
}

function contributionOf(
  { name, bit, repeated, damaged }: Reception,
  index: FrameIndex,
  overruled: Uint8Array,
): MergedFrames['contributions'][number] {
  const counts = { frames: 0, onlyHere: 0, conflicting: 0 }
  for (let frame = 0; frame < index.size; frame++) {
    if (!(index.holders[frame] & bit)) continue
    counts[overruled[frame] ? 'conflicting' : 'frames']++
    if (!overruled[frame] && index.holders[frame] === bit) counts.onlyHere++
  }
  return { name, ...counts, repeated, damaged }
}

async function copyFrames(
  order: Uint32Array,
  files: ReceptionFile[],
  index: FrameIndex,
  path: string,
  onProgress: (fraction: number) => void,
): Promise<FrameTally> {
  const counter = new SpacecraftCounter()
  const readers: CaduReader[] = []
  const output = new FrameFile(path)
  try {
    for (let at = 0; at < order.length; at += CADUS_PER_WRITE) {
      const cadus = Array.from(order.subarray(at, at + CADUS_PER_WRITE), (frame) => {
        const [holder, link] = [index.firstHolderOf(frame), index.linkOf(frame)]
        const cadu = (readers[holder] ??= new CaduReader(files[holder].path)).read(index.offset[frame], link.caduBytes)
        if (!cadu || !repairCadu(cadu, link) || contentHash(cadu, link) !== index.hash[frame]) {
          throw new InputError(`${files[holder].name} changed while it was being merged. Merge again.`)
        }
        counter.add(
          { ...uncorrectableCadu(false), cadu, start: 0, end: 0, bracketed: true },
          readVcduHeader(cadu, ASM.length),
        )
        return cadu
      })
      output.append(cadus)
      onProgress(at / order.length)
    }
  } finally {
    readers.forEach((reader) => reader.close())
    await output.close()
  }
  return counter.totals()
}

/** `path` must not exist. Nothing is written if the receptions are refused. */
export async function mergeFrames(
  files: ReceptionFile[],
  path: string,
  onProgress: (fraction: number) => void,
): Promise<MergedFrames> {
  const sizes = files.map((file) => statSync(file.path).size)
  const totalBytes = sizes.reduce((sum, size) => sum + size, 0)
  if (totalBytes > MOST_MERGE_BYTES) {
    throw new InputError(
      `The receptions hold over ${MOST_MERGE_BYTES / 2 ** 30} GiB of frames, the limit. Merge some of them first.`,
    )
  }
  const index = new FrameIndex(Math.ceil(totalBytes / SHORTEST_CADU_BYTES))
  let readBytes = 0
  const onRead = (bytes: number): void => onProgress((readBytes += bytes) / totalBytes / 2)
  const all = files.map((file, at) =>
    indexReception(file, at, Math.floor(sizes[at] / SHORTEST_CADU_BYTES), index, onRead),
  )
  const receptions = all.filter(({ frames }) => frames.length > 0)
  if (receptions.length === 0)
    throw new InputError('None of the receptions holds a frame of data, so there is nothing to merge.')
  checkSamePass(receptions, index)

  const byTrust = receptions.toSorted((a, b) => Number(b.verified) - Number(a.verified))
  const lists = byTrust.map(({ frames }) => byChannel(frames, index))
  const ordering = new ChannelOrder(index)
  const channels = new Map<number, Uint32Array>()
  for (const channel of new Set(lists.flatMap((list) => [...list.keys()]))) {
    channels.set(
      channel,
      ordering.merge(lists.map((list) => list.get(channel)).filter((frames) => frames !== undefined)),
    )
  }
  const contributions = all.map((reception) => contributionOf(reception, index, ordering.overruled))
  contributions.forEach(({ frames, onlyHere, conflicting }, at) =>
    checkAgreement(all[at], frames - onlyHere, conflicting),
  )

  const order = downlinkOrder(channels, byTrust, index)
  const tally = await copyFrames(order, files, index, path, (fraction) => onProgress((1 + fraction) / 2))
  const main = order.find((frame) => index.scidOf(frame) === tally.spacecraftId) ?? order[0]
  const isTimed = (frame: number): boolean => !Number.isNaN(index.timeMs[frame])
  const [first, last] = [order.find(isTimed), order.findLast(isTimed)]
  const spanSeconds =
    first === undefined || last === undefined ? null : (index.timeMs[last] - index.timeMs[first]) / 1000
  return { tally, linkId: index.linkOf(main).id, spanSeconds, contributions }
}
