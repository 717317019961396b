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
async function decodeWith(...sets) {
  const home = homeWith({ location: PLACE })
  await (await OrbitStore.open(join(home, 'orbits'))).add(sets, 'import', 'sets.tle')
  const [{ pass }] = findPasses(orbitOf(sets[0]), SITE, { fromMs: thenMs, toMs: thenMs + DAY })
  const name = `${iso(pass.tcaMs).slice(0, 19).replace('T', '_').replaceAll(':', '-')}_25000000SPS.cs8`
  const out = join(scratch(), 'pass')
  const words = ['decode', save({ [name]: signal() }), '--out', out, '--until', 'packets']
  const { status, stderr } = await hrd(words, { HRD_HOME: home })
  expect(status, stderr).toBe(0)
  return { stderr, epochs: readJson(out, 'orbit-used.json').orbit.sets.map((set) => set.epochMs) }
}

describe('a year-old recording', () => {
  it('uses the elements nearest its date', async () => {
    const { stderr, epochs } = await decodeWith(thens, todays)
    expect(epochs).toEqual([thenMs])
    expect(stderr).not.toMatch(/days/)
  })

  it("uses today's only with a warning", async () => {
    const { stderr, epochs } = await decodeWith(todays)
    expect(epochs).toEqual([nowMs])
    expect(stderr).toMatch(/36[45] days/)
  })
})
