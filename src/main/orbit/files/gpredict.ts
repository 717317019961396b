// Reads gpredict's key files: satellites.dat with a section for each satellite, and the .sat file of one.
import { OrbitRecordError, type OrbitFileContents } from './file-contents'
import { takeTle, type NumberedText } from './tle'

export const looksLikeGpredict = (text: string): boolean => /^[ \t]{0,16}TLE[12][ \t]{0,16}=/im.test(text)

export function readGpredict(text: string, contents: OrbitFileContents): void {
  let lines = new Map<string, NumberedText>()
  const finish = (): void => {
    const [first, second] = [lines.get('1'), lines.get('2')]
    const given = first ?? second
    if (!given) return
    lines = new Map()
    contents.attempt(given.number, () => {
      if (!first || !second) throw new OrbitRecordError(`this satellite has no key TLE${first ? 2 : 1}`)
      takeTle(first, second, contents)
    })
  }
  for (const [index, raw] of text.split('\n').entries()) {
    const line = raw.trim()
    const key = /^TLE([12])[ \t]{0,16}=/i.exec(line)
    if (line.startsWith('[') || (key && lines.has(key[1]))) finish()
    if (key) lines.set(key[1], { number: index + 1, text: line.slice(key[0].length) })
  }
  finish()
}
