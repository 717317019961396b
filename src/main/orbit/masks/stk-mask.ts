// Reads the azimuth-elevation mask of Ansys STK (.aem).
import { parseDecimal } from '../../system/delimited-text'
import { quote } from '../files/file-contents'
import { hasStkBlock, stkLines } from '../files/stk-lines'
import { MaskError, type MaskRow } from './mask-row'

export const looksLikeStkMask = (text: string): boolean => hasStkBlock(text, 'AzElMask')

export function* stkMaskRows(text: string): Generator<MaskRow> {
  let stated: { line: number; count: number | null } | null = null
  let inData = false
  let count = 0
  for (const { number, words, phrase } of stkLines(text)) {
    if (!inData) {
      if (/^NUMBEROFPOINTS /.test(phrase)) stated = { line: number, count: parseDecimal(words[1]) }
      inData = phrase === 'BEGIN AZELMASKDATA'
      continue
    }
    if (phrase.startsWith('END ')) break
    const [azimuthDeg = null, elevationDeg = null] = words.map(parseDecimal)
    const refuse = (cause: string): MaskError => new MaskError(number, `${quote(words.join(' '))} ${cause}`)
    if (azimuthDeg === null || elevationDeg === null) throw refuse('is not an azimuth and an elevation')
    if (words.length > 2) throw refuse('has more than an azimuth and an elevation. Export the mask without ranges')
    count++
    yield { line: number, azimuthDeg, elevationDeg }
  }
  if (!inData) throw new MaskError(1, 'this STK mask has no line "BEGIN AzElMaskData" before its rows')
  if (stated?.count && count < stated.count) {
    throw new MaskError(
      stated.line,
      `NumberOfPoints is ${stated.count}, but ${count} follow; the file may be cut short`,
    )
  }
}
