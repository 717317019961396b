import { expect, test } from 'vitest'
import { emptyResult } from '../../src/main/chain/block-result'
import { FrameSelector } from '../../src/main/chain/frame-selector'

function prbsAfter(failedFrames) {
  const selector = new FrameSelector(false)
  const slots = Array.from({ length: failedFrames }, (_, n) => ({ start: 8192 * n, end: 8192 * (n + 1), cadu: null }))
  selector.select({ ...emptyResult(), firstSample: 0, slots, prbs: { bits: 100_000, errors: 5000 } })
  return selector.totals().prbs
}

test('a few stretches like the PRBS among many failed frames are no PRBS test', () => {
  expect(prbsAfter(200)).toBeNull()
  expect(prbsAfter(1)).toMatchObject({ bits: 100_000, ber: 0.05 })
})
