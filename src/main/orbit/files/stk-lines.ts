// The syntax that the files of Ansys STK share: words parted by spaces, keywords in any case, and comments after #.
import { withoutComment } from '../../system/delimited-text'

export interface StkLine {
  number: number
  words: string[]
  /** The words in capitals, with one space between them. */
  phrase: string
}

/** More than any row that is read has. */
const MOST_WORDS = 16

export const hasStkBlock = (text: string, name: string): boolean =>
  new RegExp(String.raw`^[ \t]{0,64}BEGIN[ \t]{1,64}${name}\b`, 'im').test(text)

export function* stkLines(text: string): Generator<StkLine> {
  for (const [index, raw] of text.split('\n').entries()) {
    const line = withoutComment(raw).trim()
    if (!line) continue
    const words = line.split(/\s+/, MOST_WORDS)
    yield { number: index + 1, words, phrase: words.join(' ').toUpperCase() }
  }
}
