// Lists the files of a zip from its central directory, with yauzl, and tells where the bytes of each lie.
import { crc32 } from 'node:zlib'
import yauzl, { type Entry, type ZipFile } from 'yauzl'
import { WrongChecksum, type Expand } from './compression-stream'
import { InputError, isInputError } from './errors'
import { lengthOf, readAt, slice, type ExtentList } from './extents'

export const MAX_ZIP_ENTRIES = 10_000

/** By their numbers in PKWARE's APPNOTE, section 4.4.5. */
const METHODS: Record<number, Method | undefined> = { 8: 'deflate', 12: 'bzip2', 93: 'zstd' }
const STORED = 0

type Method = 'deflate' | 'bzip2' | 'zstd'
type LoadExpand = (method: Method) => Promise<Expand>

export interface ZipMember {
  path: string
  /** The expanded size, as the directory states it. */
  bytes: number
  /** `expand` checks the checksum too. If `stored`, `extents` are the content as it stands. */
  open(): Promise<{ extents: ExtentList; expand: Expand; stored: boolean }>
}

class ExtentReader extends yauzl.RandomAccessReader {
  constructor(private readonly extents: ExtentList) {
    super()
  }

  override read(
    buffer: Buffer,
    offset: number,
    length: number,
    position: number,
    done: (error: Error | null, bytes: number) => void,
  ): void {
    setImmediate(done, null, readAt(this.extents, position, length).copy(buffer, offset))
  }
}

function checked(expand: Expand, expected: number): Expand {
  return function* (pieces) {
    let checksum = 0
    for (const piece of expand(pieces)) {
      if (piece.length > 0) checksum = crc32(piece, checksum)
      yield piece
    }
    if (checksum !== expected) throw new WrongChecksum()
  }
}

function refusal(name: string, cause: unknown): unknown {
  if (isInputError(cause)) return cause
  return new InputError(`${name} is a zip that is damaged or cut short. Copy it again, or mend it with "zip -FF".`, {
    cause,
  })
}

function memberOf(zip: ZipFile, entry: Entry, archive: ExtentList, name: string, load: LoadExpand): ZipMember {
  const path = yauzl.getFileNameLowLevel(entry.generalPurposeBitFlag, entry.fileNameRaw, entry.extraFields, false)
  return {
    path,
    bytes: entry.uncompressedSize,
    async open() {
      const method = METHODS[entry.compressionMethod]
      if (entry.isEncrypted()) throw new InputError(`${name} is a zip with a password. Unpack it first.`)
      if (!method && entry.compressionMethod !== STORED) {
        throw new InputError(`${name} uses zip method ${entry.compressionMethod}, which is not read. Unpack it first.`)
      }
      const { fileDataStart } = await zip
        .readLocalFileHeaderPromise(entry, { minimal: true })
        .catch((cause: unknown) => Promise.reject(refusal(name, cause)))
      const expand: Expand = method ? await load(method) : (pieces) => pieces
      const extents = slice(archive, fileDataStart, entry.compressedSize)
      return { extents, expand: checked(expand, entry.crc32), stored: !method }
    },
  }
}

/** Folders, empty files and what macOS adds for its own use. */
const isClutter = ({ path, bytes }: ZipMember): boolean =>
  bytes === 0 || /\/$|(^|\/)(__MACOSX\/|\._|\.DS_Store$)/.test(path)

/** The files in the order of the directory. Nothing is expanded, and no name is ever used as a path. */
export async function listZip(archive: ExtentList, name: string, load: LoadExpand): Promise<ZipMember[]> {
  const members: ZipMember[] = []
  try {
    const options = { autoClose: false, decodeStrings: false, validateEntrySizes: false }
    const zip = await yauzl.fromRandomAccessReaderPromise(new ExtentReader(archive), lengthOf(archive), options)
    if (zip.entryCount > MAX_ZIP_ENTRIES) {
      throw new InputError(`${name} holds over ${MAX_ZIP_ENTRIES} files, which is the limit. Unpack the one you need.`)
    }
    for await (const entry of zip.eachEntry()) members.push(memberOf(zip, entry, archive, name, load))
  } catch (cause) {
    throw refusal(name, cause)
  }
  return members.filter((member) => !isClutter(member))
}
