// The layer of a compressed recording, and the temporary copy that a compressed zip, tar or HDF5 file needs.
import { closeSync, mkdtempSync, openSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { DamagedStream, TruncatedStream, WrongChecksum, type Expand } from '../../system/compression-stream'
import { InputError, isInputError, messageOf } from '../../system/errors'
import { wholeFile, type ExtentList } from '../../system/extents'
import { removeLeftover } from '../../system/held-files'
import type { Layer } from '../container'
import { LIMITS } from '../limits'
import { ReadLog } from '../read-log'
import { piecesOf, type Layered } from './layers'

function describeDamage(name: string, damage: DamagedStream, share: number): string {
  if (damage instanceof TruncatedStream) return `${name} is cut short. It is read as far as it goes.`
  return damage instanceof WrongChecksum
    ? `${name} fails its checksum, so some of what it holds is wrong. Copy it again if you can.`
    : `${name} is damaged about ${Math.floor(100 * share)}% of the way in, and the rest cannot be expanded.`
}

/** Ends at damage with a warning, so that the layers inside still give all that came before it. */
export function expanding(expand: Expand, name: string): Layer {
  return function* (pieces, log) {
    const source = pieces[Symbol.iterator]()
    const tally = log.tally(`compression of ${name}`)
    // Without `return`, so that what lies beyond damage can still be counted.
    const next = (): IteratorResult<Uint8Array> => {
      const step = source.next()
      if (!step.done) tally.readBytes += step.value.length
      return step
    }
    let expandedBytes = 0
    try {
      for (const piece of expand({ [Symbol.iterator]: () => ({ next }) })) {
        expandedBytes += piece.length
        if (expandedBytes > Math.max(LIMITS.freelyExpandedBytes, LIMITS.expansionRatio * log.consumedBytes)) {
          throw new InputError(
            `${name} expands to over ${LIMITS.expansionRatio} times its size, which is the limit: a signal does not ` +
              'compress so well. If it is a recording, unpack it first.',
          )
        }
        yield piece
      }
    } catch (error) {
      if (!(error instanceof DamagedStream)) throw error
      for (let step = source.next(); !step.done; step = source.next()) tally.skippedBytes += step.value.length
      log.warn(describeDamage(name, error, tally.readBytes / (tally.readBytes + tally.skippedBytes)))
    } finally {
      source.return?.()
    }
  }
}

/** Expands for as long as the ratio is beyond the limit, so that a decompression bomb is refused before a pass begins. */
export function refuseBomb(input: Layered): void {
  const log = new ReadLog()
  let expandedBytes = 0
  for (const piece of piecesOf(input, log)) {
    expandedBytes += piece.length
    // What has been consumed runs ahead of what has been expanded, so only a stretch of several pieces tells the ratio.
    if (log.consumedBytes > 2 ** 19 && expandedBytes < LIMITS.expansionRatio * (log.consumedBytes - 2 ** 18)) return
  }
}

let spoolFolder: string | null = null
let spooled = 0

function spoolPath(): string {
  if (spoolFolder === null) {
    const folder = (spoolFolder = mkdtempSync(join(tmpdir(), 'hrd-expanded-')))
    process.once('exit', () => removeLeftover(folder))
  }
  return join(spoolFolder, String(++spooled))
}

/** For formats that cannot be read from start to end. The copy is removed when the thread ends. */
export function spool(input: Layered, name: string, notes: string[]): ExtentList {
  try {
    const path = spoolPath()
    const file = openSync(path, 'w')
    try {
      let bytes = 0
      for (const piece of piecesOf(input, new ReadLog((text) => notes.push(text)))) {
        if ((bytes += piece.length) > LIMITS.spooledBytes) {
          throw new InputError(
            `${name} expands to over ${LIMITS.spooledBytes / 2 ** 30} GiB, the limit for its kind. Unpack it first.`,
          )
        }
        writeFileSync(file, piece)
      }
    } finally {
      closeSync(file)
    }
    return [{ ...wholeFile(path), temporary: true }]
  } catch (error) {
    if (isInputError(error)) throw error
    throw new InputError(`${name} cannot be expanded into ${tmpdir()}: ${messageOf(error)}. Unpack it first.`)
  }
}
