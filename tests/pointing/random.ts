// Seeded random numbers, from SHA-256 of a counter.
import { createHash } from 'node:crypto'

export function randomFrom(seed) {
  let [block, words] = [0, []]
  const uniform = (low = 0, high = 1) => {
    if (words.length === 0) {
      const bytes = createHash('sha256').update(`${seed} ${block++}`).digest()
      words = Array.from({ length: 8 }, (_, at) => bytes.readUInt32LE(4 * at))
    }
    return low + ((high - low) * (words.pop() + 0.5)) / 2 ** 32
  }
  const normal = (sigma = 1) => sigma * Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform())
  return { uniform, normal, pick: (choices) => choices[Math.floor(uniform(0, choices.length))] }
}
