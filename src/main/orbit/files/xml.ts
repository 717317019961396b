// The XML syntax of OMM and OEM. The text is cut into records and each is parsed by itself: memory stays near the
// file's size, every record has a line number, and a broken one costs no other.
import { XMLParser } from 'fast-xml-parser'
import { spacecraftByNorad } from '../../../shared/spacecraft'
import { Fields } from './fields'
import { OrbitRecordError, type OrbitFileContents } from './file-contents'
import { OemSegment } from './oem'
import { takeOmm } from './omm'

const MAX_RECORD_CHARACTERS = 100_000
const parser = new XMLParser({ removeNSPrefix: true, parseTagValue: false, processEntities: false, maxNestedTags: 16 })

interface Piece {
  text: string
  line: number
}

export const looksLikeXml = (text: string): boolean => /<(\w{1,16}:)?(ndm|omm|oem)[\s>]/.test(text)

function newlinesIn(text: string): number {
  let count = 0
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++
  return count
}

/** The content of each element with that name. One that is never closed runs to the next, or to the end. */
function* piecesOf({ text, line }: Piece, name: string): Generator<Piece & { closed: boolean }> {
  let start = -1
  let counted = 0
  for (const tag of text.matchAll(new RegExp(String.raw`<(/?)(?:\w{1,16}:)?${name}(?:\s[^<>]{0,999})?>`, 'g'))) {
    if (start >= 0) yield { text: text.slice(start, tag.index), line, closed: tag[1] === '/' }
    start = tag[1] ? -1 : tag.index + tag[0].length
    if (start < 0) continue
    line += newlinesIn(text.slice(counted, start))
    counted = start
  }
  if (start >= 0) yield { text: text.slice(start), line, closed: false }
}

function lineOf(name: string, piece: Piece): number {
  const [element] = piecesOf(piece, name)
  return (element ?? piece).line
}

function collect(node: unknown, piece: Piece, fields: Fields): Fields {
  for (const [key, value] of Object.entries(node ?? {})) {
    if (typeof value === 'string') fields.set(key, value, () => lineOf(key, piece))
    else collect(value, piece, fields)
  }
  return fields
}

function fieldsOf(piece: Piece & { closed: boolean }): Fields {
  const { text, closed } = piece
  if (!closed) throw new OrbitRecordError('this record is never closed; the file may be cut short')
  if (text.length > MAX_RECORD_CHARACTERS)
    throw new OrbitRecordError(`this record is over ${MAX_RECORD_CHARACTERS} characters`)
  try {
    return collect(parser.parse(`<record>${text}</record>`), piece, new Fields())
  } catch {
    throw new OrbitRecordError('this record is not valid XML, or is nested more than 16 deep')
  }
}

function readOem(message: Piece, contents: OrbitFileContents): void {
  const [created] = piecesOf(message, 'CREATION_DATE')
  for (const piece of piecesOf(message, 'segment')) {
    const [described] = piecesOf(piece, 'metadata')
    const metadata = contents.attempt(piece.line, () => (described ? fieldsOf(described) : new Fields()))
    const segment = metadata && OemSegment.open(metadata, created?.text.trim() ?? '', piece.line, contents)
    if (!segment) continue
    for (const state of piecesOf(piece, 'stateVector')) segment.add(state.line, () => fieldsOf(state))
    segment.close()
  }
}

function readOmm(message: Piece, contents: OrbitFileContents): void {
  for (const segment of piecesOf(message, 'segment')) {
    // A catalogue has tens of thousands of records; most need no more than a glance.
    const [number] = piecesOf(segment, 'NORAD_CAT_ID')
    const noradId = Number(number?.text)
    if (segment.closed && noradId > 0 && !spacecraftByNorad(noradId)) contents.otherSatellites++
    else if (segment.text.trim()) contents.attempt(segment.line, () => takeOmm(fieldsOf(segment), contents))
  }
}

export function readXml(text: string, contents: OrbitFileContents): void {
  const uncommented = text.replace(/<!--[^]*?(?:-->|$)/g, (comment) => '\n'.repeat(newlinesIn(comment)))
  const file = { text: uncommented, line: 1 }
  for (const message of piecesOf(file, 'omm')) readOmm(message, contents)
  for (const message of piecesOf(file, 'oem')) readOem(message, contents)
}
