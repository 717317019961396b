// Reads text files that people supply: limits their size, detects their encoding, and normalizes line ends and spaces.
import { open, stat } from 'node:fs/promises'
import { codeOf, InputError, messageOf } from './errors'
import { whenFree } from './held-files'

type WideEncoding = 'utf-16le' | 'utf-16be' | 'utf-32le' | 'utf-32be'

const MARKS: [WideEncoding, number[]][] = [
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
]

function wideEncodingOf(bytes: Uint8Array): WideEncoding | null {
  const marked = MARKS.find(([, mark]) => mark.every((byte, at) => bytes[at] === byte))
  if (marked) return marked[0]
  // Without a byte order mark, UTF-16 of mostly Latin text is recognized by a zero in every other byte.
  const head = bytes.subarray(0, 1024)
  const zeros = [0, 0]
  head.forEach((byte, at) => (zeros[at & 1] += Number(byte === 0)))
  if (zeros[1] > head.length / 4 && zeros[0] < zeros[1] / 8) return 'utf-16le'
  if (zeros[0] > head.length / 4 && zeros[1] < zeros[0] / 8) return 'utf-16be'
  return null
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength)
  return Array.from({ length: bytes.length >> 2 }, (_, at) => {
    const point = view.getUint32(4 * at, littleEndian)
    return String.fromCodePoint(point > 0x10_ffff ? 0xfffd : point)
  }).join('')
}

function decodeBytes(bytes: Uint8Array): string {
  const wide = wideEncodingOf(bytes)
  if (wide === 'utf-32le' || wide === 'utf-32be') return decodeUtf32(bytes, wide === 'utf-32le')
  if (wide) return new TextDecoder(wide).decode(bytes)
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes)
  } catch {
    if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return new TextDecoder().decode(bytes)
    // Without `stream: true`, Node 20 reads Windows-1252 as Latin-1 and loses its dashes and quotes.
    return new TextDecoder('windows-1252').decode(bytes, { stream: true })
  }
}

/** Line feeds for any line end, plain spaces for no-break ones, and no invisible marks or padding. */
export function tidyText(text: string): string {
  let end = text.length
  // DOS ends a file with Control-Z, and fixed-size fields are filled with zeros.
  while (end > 0 && (text[end - 1] === '\0' || text[end - 1] === '\x1a')) end--
  return text
    .slice(0, end)
    .replace(/\r\r\n|\r\n|[\r\u0085\u2028\u2029]/g, '\n')
    .replace(/[\u00a0\u2007\u2009\u202f]/g, ' ')
    .replace(/[\ufeff\u200b]/g, '')
}

/** Takes UTF-8, UTF-16 and UTF-32, and reads anything else as Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  return tidyText(decodeBytes(bytes))
}

const READ_FAULTS: Record<string, string> = {
  ENOENT: 'does not exist. Check the path.',
  EACCES: 'may not be read. Check its permissions.',
  EPERM: 'may not be read. Check its permissions.',
  EBUSY: 'is open in another program. Close it there.',
}

export function checkSize(name: string, bytes: number, limitBytes: number): void {
  if (bytes <= limitBytes) return
  const limit =
    limitBytes < 2 ** 20 ? `${Math.round(limitBytes / 1024)} KiB` : `${Math.round(limitBytes / 2 ** 20)} MiB`
  throw new InputError(
    `${name} is larger than ${limit}, the limit for this kind of file. Check that it is the right one.`,
  )
}

/** A whole file or pipe, refused at once if it is over the limit. The `cause` of a refusal is the system's error. */
export async function readSmallFile(path: string, limitBytes: number): Promise<Buffer> {
  try {
    const facts = await stat(path)
    if (facts.isDirectory()) throw new InputError(`${path} is a folder. Name a file in it.`)
    checkSize(path, facts.size, limitBytes)
    const chunks: Buffer[] = []
    let size = 0
    for await (const chunk of (await whenFree(() => open(path))).createReadStream({ highWaterMark: 2 ** 20 })) {
      checkSize(path, (size += chunk.length), limitBytes)
      chunks.push(chunk)
    }
    return Buffer.concat(chunks)
  } catch (error) {
    const code = codeOf(error)
    if (!code) throw error
    throw new InputError(`${path} ${READ_FAULTS[code] ?? `cannot be read: ${messageOf(error)}`}`, { cause: error })
  }
}

export async function readText(path: string, limitBytes: number): Promise<string> {
  return decodeText(await readSmallFile(path, limitBytes))
}
