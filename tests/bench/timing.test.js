import { expect, it } from 'vitest'
import { summary } from '../../bench/signal/timing.js'

const file = { frames: 100, caduBytes: 1024 }
const run = (changed) => ({ status: 0, frameBytes: 102400, cpuSeconds: 2, wallSeconds: 1, megabytes: 100, ...changed })

it.each([
  [{}, null],
  [{ status: 1 }, 'ended with status 1'],
  [{ frameBytes: 0 }, 'gave 0 of 100 frames'],
  [{ frameBytes: 51200 }, 'gave 50 of 100 frames'],
])('a run that differs by %o is no fit measure: %s', (changed, fault) => {
  expect(summary([run({}), run(changed)], file).fault).toBe(fault)
})
