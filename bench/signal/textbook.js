import { join } from 'node:path'
import { runnerImport } from 'vite'
import { ROOT, signals } from './tools.js'

const { viterbi, readBytes, correctCadu } = (
  await runnerImport(join(ROOT, 'src/native/coding.ts'), { configFile: false })
).module

/** The share of frames lost with perfect synchronization and no interference: symbols in noise, Viterbi, Reed-Solomon. */
export function textbookLoss(esN0Db, frames) {
  const BATCH = 50
  const random = signals.randomFrom(Math.round(100 * esN0Db))
  const cadus = Array.from({ length: BATCH + 1 }, (_, count) => signals.caduNumber(count))
  const clean = signals.softSymbolsOf(Buffer.concat(cadus), 20)
  const deviation = 20 / Math.sqrt(10 ** (esN0Db / 10))
  const [soft, bits, cadu] = [new Int8Array(clean.length), new Uint8Array(clean.length / 16), new Uint8Array(1024)]
  let [sent, lost] = [0, 0]
  for (; sent < frames; sent += BATCH) {
    for (let k = 0; k < soft.length; k += 2) {
      const [radius, angle] = [deviation * Math.sqrt(-2 * Math.log(1 - random())), 2 * Math.PI * random()]
      soft[k] = Math.round(clean[k] + radius * Math.cos(angle))
      soft[k + 1] = Math.round(clean[k + 1] + radius * Math.sin(angle))
    }
    viterbi(soft, { swapped: false, negated: false, lag: 0 }, true, bits)
    for (let frame = 0; frame < BATCH; frame++) {
      readBytes(bits, 8192 * frame, cadu)
      if (correctCadu(cadu) < 0) lost++
    }
  }
  return lost / sent
}
