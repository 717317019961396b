import { describe, expect, it } from 'vitest'
import { encodeCadu } from '../../src/main/simulator/cadu'
import { randomize } from '../../src/native/coding'
import { LINKS } from '../../src/shared/links'
import { caduNumber, receive, Score, softSymbolsOf } from '../support/signal'

const SOFT = { format: 'soft', sampleRateHz: null }

function onAir(count, signal = {}) {
  const cadu = caduNumber(count, signal)
  randomize(cadu)
  return cadu
}

const stream = (frames, signal) => Buffer.concat(Array.from({ length: frames }, (_, count) => onAir(count, signal)))

function scoreOf(soft, signal = {}) {
  const score = new Score(signal)
  receive(new Uint8Array(soft.buffer), SOFT, { onCadu: score.add })
  return { exact: score.exact, wrong: score.wrong }
}

describe('soft symbols', () => {
  const WAYS = [false, true].flatMap((swap) =>
    [1, -1].flatMap((signI) => [1, -1].map((signQ) => ({ swap, signI, signQ }))),
  )

  it.each(WAYS)('in every rotation and mirror: %o', ({ swap, signI, signQ }) => {
    for (const [link, lag] of [
      ['jpss1', 0],
      ['jpss2', -1],
      ['jpss2', 0],
      ['jpss2', 1],
    ]) {
      const soft = softSymbolsOf(Buffer.concat([stream(6, { link }), Buffer.alloc(8)]))
      const turned = soft.map((_, k) =>
        k % 2 ? signQ * soft[k - 2 * lag - Number(swap)] : signI * soft[k + Number(swap)],
      )
      expect(scoreOf(turned, { link })).toEqual({ exact: 6, wrong: 0 })
    }
  })

  it('with ruined markers, at the ends too', () => {
    const bytes = stream(12)
    for (const frame of [0, 4, 5, 6, 11]) bytes.fill(0x55, 1024 * frame, 1024 * frame + 4)
    expect(scoreOf(softSymbolsOf(bytes))).toEqual({ exact: 12, wrong: 0 })
  })

  it('when the randomizer is switched off in mid-stream', () => {
    for (const link of ['jpss1', 'jpss2']) {
      const cadus = Array.from({ length: 12 }, (_, count) => (count < 7 ? onAir : caduNumber)(count, { link }))
      expect(scoreOf(softSymbolsOf(Buffer.concat(cadus)), { link })).toEqual({ exact: 12, wrong: 0 })
    }
  })

  // Reed-Solomon passes these: the frame after such a slip is a cyclic shift with a few errors.
  it('never yield a frame that has slipped whole bytes', () => {
    const bytes = stream(16)
    for (let slip = -40; slip <= 40; slip++) {
      for (const at of [8 * 1024 + 4, 8 * 1024 + 500]) {
        const { exact, wrong } = scoreOf(
          softSymbolsOf(Buffer.concat([bytes.subarray(0, at), bytes.subarray(at + slip)])),
        )
        expect(wrong, `${slip} bytes at ${at}`).toBe(0)
        expect(exact).toBeGreaterThanOrEqual(14)
      }
    }
  })

  it.each([20, 300, 700, 890])('when the data mimic a marker at byte %i, in one frame or in all', (at) => {
    for (const mimics of [...[4, 5, 6].map((one) => (count) => count === one), () => true]) {
      const sent = Array.from({ length: 12 }, (_, count) => {
        const cadu = onAir(count)
        if (mimics(count)) cadu.copyWithin(at, 0, 4)
        randomize(cadu)
        return encodeCadu(cadu.subarray(4, 896), LINKS.jpss1)
      })
      const air = sent.map((cadu) => Uint8Array.from(cadu))
      air.forEach((cadu) => randomize(cadu))
      // Starts all along a frame, so that the search meets the mimic first in some.
      for (let lead = 0; lead < 2048; lead += 128) {
        const soft = softSymbolsOf(Buffer.concat([Buffer.alloc(lead), ...air, Buffer.alloc(8)]))
        const { cadus, frames } = receive(new Uint8Array(soft.buffer), SOFT)
        expect([Buffer.concat(cadus).equals(Buffer.concat(sent)), frames.uncorrectable]).toEqual([true, 0])
      }
    }
  })

  it("of NOAA-21's fill are not taken for the test sequence when NOAA-20's frames are sought first", () => {
    const soft = softSymbolsOf(Buffer.concat([stream(40, { link: 'jpss2', isFill: () => true }), Buffer.alloc(32)]))
    const { frames, prbs } = receive(new Uint8Array(soft.buffer), SOFT)
    expect([frames.fill, prbs]).toEqual([40, null])
  })

  it('of a test sequence that restarts count no errors for it', () => {
    const sequence = new Uint8Array(4 + 1500)
    randomize(sequence)
    const soft = softSymbolsOf(Buffer.concat(Array(30).fill(sequence.subarray(4))))
    const { prbs } = receive(new Uint8Array(soft.buffer), SOFT, { prbs: true })
    expect(prbs.bits).toBeGreaterThan(0.85 * 30 * 1500 * 8)
    expect(prbs.errors).toBe(0)
  })
})
