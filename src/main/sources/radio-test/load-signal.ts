// The simulated broadcast that the decoder gets during a radio test, sample for sample in place of the radio's. With no
// satellite up the radio hears only noise, which does not cost the decoder what a pass does.
import { BYTES_PER_SAMPLE, isSampleFormat, type StreamFormat } from '../../../shared/formats'
import { LINKS, type LinkId } from '../../../shared/links'
import { SPACECRAFT } from '../../../shared/spacecraft'
import { Payload } from '../../simulator/payload'
import { Transmitter } from '../../simulator/transmitter'
import type { Substitute } from '../sample-sink'

/** The signal repeats after this long. The decoder must acquire it anew at each seam. */
const LOOP_SECONDS = 0.25
const STEP_SECONDS = 0.01
/** Above the link's threshold at that rate, as for most of a pass. */
const MARGIN_DB = 4
const CARRIER_OFFSET_HZ = 100e3

export function loadSignal({ format, sampleRateHz }: StreamFormat, linkId: LinkId): Substitute {
  if (!isSampleFormat(format) || sampleRateHz === null) throw new Error('A radio gives samples at a known rate.')
  const link = LINKS[linkId]
  const payload = new Payload({ spacecraft: { ...SPACECRAFT[0], link: linkId }, startMs: Date.now(), seed: 1 })
  const transmitter = new Transmitter({ link, sampleRateHz, format, seed: 1, next: () => payload.next() })
  const [, thresholdDb] = link.thresholds.findLast(([rateHz]) => rateHz <= sampleRateHz) ?? link.thresholds[0]
  const channel = { esN0Db: thresholdDb + MARGIN_DB, carrierOffsetHz: CARRIER_OFFSET_HZ }
  const bytesIn = (seconds: number): number => Math.round(seconds * sampleRateHz) * BYTES_PER_SAMPLE[format]
  const [loop, stepBytes] = [new Uint8Array(bytesIn(LOOP_SECONDS)), bytesIn(STEP_SECONDS)]
  for (let at = 0; at < loop.length; at += stepBytes) transmitter.generate(loop.subarray(at, at + stepBytes), channel)

  let next = 0
  return (length) => {
    if (next + length > loop.length) next = 0
    next += length
    return loop.subarray(next - length, next)
  }
}
