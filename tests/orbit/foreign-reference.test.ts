// Every orbit and mask case of the independent writer, through the built command.
import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { hrd, scratch } from '../support/hrd'
import { lacks, lacksReference, sharedPath } from '../support/needs'

function hasNumpy() {
  try {
    return Boolean(execFileSync('python3', ['-c', 'import numpy']))
  } catch {
    return false
  }
}

describe.skipIf(lacksReference() || lacks('python3 with numpy', hasNumpy()))('the files of other programs', () => {
  it('each give the passes of the plain file, or the right refusal', { timeout: 180_000 }, async () => {
    const folder = scratch()
    execFileSync('python3', [sharedPath('reference/foreign.py'), folder, 'orbits'])
    const cases = JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8'))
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
      expect(wanted.length, name).toBeGreaterThan(0)
      expect(
        found.map((pass) => pass.noradId),
        name,
      ).toEqual(wanted.map((pass) => pass.noradId))
      for (const [at, pass] of found.entries()) {
        for (const time of ['aos', 'tca', 'los']) {
          expect(Math.abs(Date.parse(pass[time]) - Date.parse(wanted[at][time])), name).toBeLessThanOrEqual(500)
        }
        expect(Math.abs(pass.maxElevationDeg - wanted[at].maxElevationDeg), name).toBeLessThanOrEqual(0.05)
      }
    }
  })
})
