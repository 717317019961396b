// Reads CCSDS OMM and OEM orbit messages in KVN, the KEY = VALUE syntax. A file may hold many messages, one after
// another.
import { Fields } from './fields'
import { OrbitRecordError, type OrbitFileContents } from './file-contents'
import { OemSegment, STATE_KEYS } from './oem'
import { takeOmm } from './omm'

export const looksLikeOmmKvn = (text: string): boolean => /^[ \t]{0,16}(CCSDS_OMM_VERS|MEAN_MOTION)[ \t]*=/im.test(text)
export const looksLikeOemKvn = (text: string): boolean => /^[ \t]{0,16}CCSDS_OEM_VERS[ \t]*=/im.test(text)

interface Line {
  number: number
  text: string
  /** Empty if the line is no pair. */
  key: string
  value: string
}

function* linesOf(text: string): Generator<Line> {
  for (const [index, raw] of text.split('\n').entries()) {
    const line = raw.trim()
    if (!line || /^COMMENT\b/i.test(line)) continue
    const pair = /^(\w{1,64})\s*=(.*)$/.exec(line)
    yield { number: index + 1, text: line, key: pair?.[1].toUpperCase() ?? '', value: pair?.[2].trim() ?? '' }
  }
}

export function readOmmKvn(text: string, contents: OrbitFileContents): void {
  let fields = new Fields()
  let start = 0
  const finish = (): void => {
    if (start) contents.attempt(start, () => takeOmm(fields, contents))
    fields = new Fields()
    start = 0
  }
  for (const { number, key, value } of linesOf(text)) {
    if (!key) continue
    if (key === 'CCSDS_OMM_VERS' || fields.has(key)) finish()
    start ||= number
    fields.set(key, value, () => number)
  }
  finish()
}

function stateFields(text: string): Fields {
  const words = text.split(/\s+/, 12)
  if (words.length !== 7 && words.length !== 10) {
    throw new OrbitRecordError('a state needs a time and six numbers, or nine with accelerations')
  }
  return Fields.of(Object.fromEntries(STATE_KEYS.map((key, at) => [key, words[at]])))
}

export function readOemKvn(text: string, contents: OrbitFileContents): void {
  let part: 'header' | 'metadata' | 'states' | 'covariance' = 'header'
  let created = ''
  let metadata = new Fields()
  let start = 0
  let segment: OemSegment | null = null
  for (const line of linesOf(text)) {
    const word = line.key || line.text.toUpperCase()
    if (word === 'CCSDS_OEM_VERS' || word === 'META_START') {
      segment?.close()
      segment = null
      metadata = new Fields()
      start = line.number
      part = word === 'META_START' ? 'metadata' : 'header'
    } else if (part === 'metadata' && word === 'META_STOP') {
      segment = OemSegment.open(metadata, created, start, contents)
      part = 'states'
    } else if (word === 'COVARIANCE_START') part = 'covariance'
    else if (word === 'COVARIANCE_STOP') part = 'states'
    else if (part === 'header' && word === 'CREATION_DATE') created = line.value
    else if (part === 'metadata') metadata.set(line.key, line.value, () => line.number)
    else if (part === 'states') segment?.add(line.number, () => stateFields(line.text))
  }
  segment?.close()
  if (part === 'header') contents.complain(start, 'no META_START follows this header')
  if (part === 'metadata') contents.complain(start, 'this META_START has no META_STOP')
}
