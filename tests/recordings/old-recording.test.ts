import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { findPasses } from '../../src/main/orbit/passes'
import { OrbitStore } from '../../src/main/station/orbits/store'
import { hrd, scratch } from '../support/hrd'
import { DAY, elements, iso, orbitOf, PLACE, SITE } from '../support/orbits'
import { homeWith, readJson } from '../support/station'
import { signal } from './signals'
import { save } from './writers'

const nowMs = Math.floor(Date.now() / DAY) * DAY
const thenMs = nowMs - 365 * DAY
const [todays, thens] = [nowMs, thenMs].map((epochMs) => elements({ epochMs }))

/** Decodes a recording named for the middle of a pass a year ago, as the first of these sets predicts it. */
async function decodeWith(sets, samples = signal(), rateHz = 25e6) {
  const home = homeWith({ location: PLACE })
  await (await OrbitStore.open(join(home, 'orbits'))).add(sets, 'import', 'sets.tle')
  const [{ pass }] = findPasses(orbitOf(sets[0]), SITE, { fromMs: thenMs, toMs: thenMs + DAY })
  const name = `${iso(pass.tcaMs).slice(0, 19).replace('T', '_').replaceAll(':', '-')}_${rateHz}SPS.cs8`
  const out = join(scratch(), 'pass')
  const words = ['decode', save({ [name]: samples }), '--out', out, '--until', 'packets']
  const { status, stderr } = await hrd(words, { HRD_HOME: home })
  expect(status, stderr).toBe(0)
  return { stderr, out }
}

const epochsUsed = (out) => readJson(out, 'orbit-used.json').orbit.sets.map((set) => set.epochMs)

describe('a year-old recording', () => {
  it('uses the elements nearest its date', async () => {
    const { stderr, out } = await decodeWith([thens, todays])
    expect(epochsUsed(out)).toEqual([thenMs])
    expect(stderr).not.toMatch(/days/)
  })

  it("uses today's only with a warning", async () => {
    const { stderr, out } = await decodeWith([todays])
    expect(epochsUsed(out)).toEqual([nowMs])
    expect(stderr).toMatch(/36[45] days/)
  })

  it('keeps nothing of the pass it was taken for, once the frames name another satellite', async () => {
    const { stderr, out } = await decodeWith([todays], signal({ link: 'jpss2', rate: 40e6 }), 40e6)
    expect(stderr).toMatch(/36[45] days/)
    expect(existsSync(join(out, 'orbit-used.json'))).toBe(false)
    const { pass, notes } = readJson(out, 'report.json')
    expect([pass, notes.filter((note) => /days/.test(note))]).toEqual([null, []])
  })
})
