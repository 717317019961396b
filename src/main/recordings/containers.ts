// Opens a recording's files: recognizes the container by content, and joins the parts that belong together.
import { basename } from 'node:path'
import { InputError, isInputError } from '../system/errors'
import { NO_METADATA, type Container } from './container'
import { readAt, wholeFile, type ExtentList } from '../system/extents'
import { headedKindOf, readHeaded } from './headed'
import { findParts } from './parts'
import { findBeside } from './siblings'
import { refuseUnread, signatureOf } from './signatures'

const PDS_RECORD = /^(P\d{7}\w{26})00\.PDS$/i

const headOf = (extents: ExtentList): Buffer => readAt(extents, 0, 512)

async function readContainer(extents: ExtentList, name: string): Promise<Container> {
  const head = headOf(extents)
  if (head.length === 0)
    throw new InputError(`${name} is empty. The recorder wrote nothing; check its disk and folder.`)
  const kind = headedKindOf(head)
  if (kind) return readHeaded(kind, extents, name)
  refuseUnread(head, name)
  if (signatureOf(head)) return (await import('./foreign/unwrap')).unwrapFile({ extents }, name, extents[0].path)
  return { ...NO_METADATA, kind: 'raw', encoding: null, segments: [{ extents, lostSamples: 0 }], notes: [] }
}

async function readFile(path: string): Promise<Container> {
  const name = basename(path)
  const file = wholeFile(path)
  const metaPath = /\.sigmf-(data|meta)$/i.test(name) && findBeside(path, `${name.slice(0, -4)}meta`)
  if (metaPath) return (await import('./sigmf')).readSigmfPair(metaPath)
  // A construction record only describes the packets, which are in the file numbered after it.
  const packetsPath =
    PDS_RECORD.test(name) &&
    findBeside(
      path,
      name.replace(PDS_RECORD, (_, stem) => `${stem}01.PDS`),
    )
  return readContainer([packetsPath ? wholeFile(packetsPath) : file], name)
}

/**
 * Joins parts that each have a header. An unreadable part, such as the last of a recorder that crashed, is left out
 * with a note.
 */
async function readEach([firstPath, ...laterPaths]: string[]): Promise<Container> {
  const whole = await readFile(firstPath)
  const layoutOf = ({ encoding, sampleRateHz }: Container): string => JSON.stringify([encoding, sampleRateHz])
  for (const path of laterPaths) {
    try {
      const part = await readFile(path)
      if (layoutOf(part) !== layoutOf(whole)) {
        throw new InputError(`${basename(path)} differs from ${basename(firstPath)} in format or sample rate.`)
      }
      whole.segments = whole.segments.concat(part.segments)
      whole.notes.push(...part.notes)
    } catch (error) {
      if (!isInputError(error)) throw error
      whole.notes.push(`${(error as Error).message} That part is left out.`)
    }
  }
  return whole
}

function readParts(paths: string[]): Promise<Container> {
  const extents = paths.map(wholeFile)
  const second = headOf(extents.slice(1))
  // Captures and compressed streams read as one when joined. A zip or an HDF5 file does not.
  const standsAlone = ['zip', 'hdf5'].includes(signatureOf(second) ?? '')
  const headed = /\.sigmf-\w+$/i.test(paths[0]) || headedKindOf(second) !== null || standsAlone
  return headed ? readEach(paths) : readContainer(extents, basename(paths[0]))
}

/** `firstPath` is where the recording begins, which may be an earlier part than the one named. */
export async function openContainer(path: string, joinParts: boolean): Promise<Container & { firstPath: string }> {
  wholeFile(path)
  const parts = joinParts ? findParts(path) : { paths: [path], notes: [] }
  const linkable = joinParts && parts.paths.length === 1 && /\.wav$/i.test(path)
  const paths = linkable ? await (await import('./linked-parts')).findLinkedParts(path) : parts.paths
  if (paths.length === 1) {
    const container = await readFile(path)
    return { ...container, notes: [...parts.notes, ...container.notes], firstPath: path }
  }
  const container = await readParts(paths)
  const joined =
    `Joining ${paths.length} parts, ${basename(paths[0])} to ${basename(paths[paths.length - 1])}, as one pass. ` +
    'Give --single to read one file alone.'
  return { ...container, notes: [joined, ...parts.notes, ...container.notes], firstPath: paths[0] }
}
