// The radio test: streams from a radio for some seconds while the decoder works as in a pass, and stores nothing.
import { LINKS, NARROWEST_LINK, type LinkId } from '../../../shared/links'
import type { ConverterSettings, RadioSettings, SourceNote } from '../../../shared/radio'
import { isRadioKind } from '../../../shared/radio-kinds'
import type { RadioTestResult } from '../../../shared/radio-test'
import { parseSourceAddress } from '../../../shared/source-address'
import { linksWithin } from '../../../shared/tuning'
import { checkChain, startChain } from '../../chain/chain'
import { InputError } from '../../system/errors'
import { closeRing, RingReader } from '../../system/ring'
import { USUAL_THREADS } from '../../system/workers'
import { openLiveSource } from '../live'
import type { SourceListener } from '../source'
import { judgeRadioTest, type Reading } from './verdict'

/** Without a converter any tuning will do. This one gives 1212 MHz, which every suitable radio reaches. */
const ANY_OSCILLATOR_HZ = 6600e6

export interface RadioTestRequest {
  radio: RadioSettings
  converter: ConverterSettings
  /** Null takes the fastest link that the sample rate allows. */
  link: LinkId | null
  seconds: number
  /** Ends the test without a verdict: it then rejects with the signal's reason. */
  stopped: AbortSignal
  onNote(note: SourceNote): void
}

const fastestLink = (sampleRateHz: number | null): LinkId =>
  linksWithin(sampleRateHz ?? Infinity).sort((a, b) => LINKS[b].symbolRateHz - LINKS[a].symbolRateHz)[0] ??
  NARROWEST_LINK.id

/** Rejects with an InputError if the radio cannot be opened at that rate. */
export async function testRadio(request: RadioTestRequest): Promise<RadioTestResult> {
  const { radio, seconds, stopped, onNote } = request
  if (!isRadioKind(parseSourceAddress(radio.source)?.kind))
    throw new InputError(`"${radio.source}" is not a radio, so it cannot be tested. Choose one of the radios found.`)
  const link = request.link ?? fastestLink(radio.sampleRateHz)
  const converter = { oscillatorHz: request.converter.oscillatorHz ?? ANY_OSCILLATOR_HZ }
  const readings: Reading[] = []
  let ring: RingReader | null = null
  const onEvent: SourceListener = (event) => {
    if (event.type === 'note') onNote(event)
    else readings.push({ ...event.status, atSeconds: performance.now() / 1000, backlog: ring?.backlog ?? 0 })
  }
  const source = await openLiveSource({ radio, converter, link, seconds, simulatedLoad: link }, onEvent)
  const stop = (): void => void source.stop()
  stopped.addEventListener('abort', stop)
  try {
    stopped.throwIfAborted()
    const { label, kind, stream } = source.info
    checkChain(stream, link, label)
    const chain = startChain({
      ...{ stream, link: null, live: true, prbs: false, threads: USUAL_THREADS, framesPath: null },
      onTelemetry: () => {},
    })
    ring = new RingReader(chain.ring)
    const streamed = chain.ready
      .then(() => source.start(chain.ring))
      .then(() => source.finished)
      .finally(() => closeRing(chain.ring))
    const [{ overrunSamples, frames }] = await Promise.all([chain.finished, streamed])
    stopped.throwIfAborted()
    const [sampleRateHz, framesDecoded] = [stream.sampleRateHz ?? 0, frames.good + frames.fill]
    return judgeRadioTest({ label, kind, link, sampleRateHz, seconds, readings, overrunSamples, framesDecoded })
  } finally {
    stopped.removeEventListener('abort', stop)
    await source.stop()
  }
}
