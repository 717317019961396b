// Every orbit and mask case of the independent writer, through the built command.
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { expectSamePasses, foreignCases, lacksForeign } from '../support/foreign'
import { hrd, scratch } from '../support/hrd'

describe.skipIf(lacksForeign())('the files of other programs', () => {
  it('each give the passes of the plain file, or the right refusal', { timeout: 180_000 }, async () => {
    const folder = scratch()
    const cases = foreignCases(folder, 'orbits')
    const results = new Map()
    const run = (words) => {
      const placed = words.map((word) => (cases.some(({ name }) => name === word) ? join(folder, word) : word))
      if (!results.has(words.join())) results.set(words.join(), hrd(placed))
      return results.get(words.join())
    }
    expect(cases.length).toBeGreaterThan(10)
    for (const { name, arguments: words, right } of cases) {
      const { status, stdout, stderr } = await run(words)
      expect(status, `${name}: ${stderr}`).toBe(right.refusal ? 2 : 0)
      if (right.refusal) {
        expect(stderr, name).toMatch(new RegExp(right.refusal, 'i'))
        continue
      }
      const [found, wanted] = [stdout, (await run(right.passesOf)).stdout].map((text) => JSON.parse(text))
      expectSamePasses(found, wanted, name)
    }
  })
})
