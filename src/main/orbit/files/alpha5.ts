// Reads the Alpha-5 form of satellite catalogue numbers.

/** The letters stand for 10 to 33. I and O are left out, as they look like digits. */
const LETTERS = 'ABCDEFGHJKLMNPQRSTUVWXYZ'

/**
 * Alpha-5 fits a catalogue number over 99999 into a TLE's five columns: A0001 is 100001. Null for text of another
 * form, and NaN for a letter that has no value.
 */
export function readAlpha5(text: string): number | null {
  if (!/^[A-Z]\d{4}$/.test(text)) return null
  const place = LETTERS.indexOf(text[0])
  return place === -1 ? NaN : (10 + place) * 10_000 + Number(text.slice(1))
}
