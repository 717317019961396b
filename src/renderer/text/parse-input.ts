// Parses numbers and UTC times as people type them. Ambiguous input gives an error sentence, never a guess.
import { plainSigns, type ParseResult } from '../../shared/coordinates'

export function readNumber(text: string): ParseResult {
  const plain = plainSigns(text)
  if (/^[+-]?[1-9]\d{0,2},\d{3}$/.test(plain)) {
    return {
      problem: `${plain} could mean ${plain.replace(',', '')} or ${plain.replace(',', '.')}. Write one of those.`,
    }
  }
  if (!/^[+-]?(\d+[.,]?\d*|[.,]\d+)$/.test(plain))
    return { problem: plain ? 'Write a number, without a unit.' : 'A number is needed.' }
  return { value: Number(plain.replace(',', '.')) }
}

/** Milliseconds, from a UTC date and time such as `2026-03-14 09:30`. */
export function readUtc(text: string): ParseResult {
  const [, date, time = '00:00', seconds = ':00'] =
    /^(\d{4}-\d\d-\d\d)(?:[ T](\d\d:\d\d)(:\d\d)?)? ?(?:Z|UTC)?$/i.exec(plainSigns(text)) ?? []
  if (!date) return { problem: 'Write it like 2026-03-14 09:30.' }
  const value = Date.parse(`${date}T${time}${seconds}Z`)
  const exists = Number.isFinite(value) && new Date(Date.parse(date)).toISOString().startsWith(date)
  return exists ? { value } : { problem: 'There is no such day or time.' }
}
