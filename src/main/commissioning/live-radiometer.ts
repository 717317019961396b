// Opens a radio or a stream as a radiometer. Its samples go from the source's thread to the radiometer's.
import { isSampleFormat, type SampleFormat } from '../../shared/formats'
import type { ConverterSettings, RadioSettings, SourceNote } from '../../shared/radio'
import { openLiveSource } from '../sources/live'
import { InputError } from '../system/errors'
import { closeRing, createRing } from '../system/ring'
import { startWorker, workerEnded } from '../system/workers'
import { REAL_CLOCK } from './clock'
import { NoiseMeter } from './noise-meter'
import { Radiometer, type NoiseReading } from './radiometer'

const RING_SLOTS = 8
/** At two steps RMS, rounding adds 0.09 dB to the noise. */
const LEAST_LEVELS: Partial<Record<SampleFormat, number>> = { cs8: 2 / 127, cu8: 2 / 127, cs16: 2 / 32_767 }

/** Has the source open for as long as `use` takes. */
export async function withRadiometer<Result>(
  setup: { radio: RadioSettings; converter: ConverterSettings },
  onNote: (note: SourceNote) => void,
  use: (radiometer: Radiometer) => Promise<Result>,
): Promise<Result> {
  const { radio, converter } = setup
  const source = await openLiveSource({ radio, converter, link: null, seconds: null }, (event) => {
    if (event.type === 'note') onNote(event)
  })
  try {
    const { label, stream, gainStages, simulated } = source.info
    const { format, sampleRateHz } = stream
    if (simulated)
      throw new InputError('The demo sends a pass, and no Sun. Choose a radio, or rehearse in the console.')
    if (!isSampleFormat(format) || sampleRateHz === null)
      throw new InputError(`${label} carries ${format}, which holds no noise to measure. The Sun needs samples.`)
    const radiometer = new Radiometer(REAL_CLOCK, LEAST_LEVELS[format])
    if (gainStages.length > 0) radiometer.autoGain = () => source.autoGain()
    const ring = createRing(stream, RING_SLOTS, new NoiseMeter(format, sampleRateHz).blockSamples)
    const worker = startWorker('radiometer', { ring, format, sampleRateHz })
    worker.on('message', (reading: NoiseReading) => radiometer.add(reading))
    const measured = workerEnded(worker)
    source.start(ring)
    Promise.all([source.finished, measured]).then(
      () => (radiometer.failure = new InputError(`${label} has ended. The Sun needs live samples throughout.`)),
      (error: Error) => (radiometer.failure = error),
    )
    return await use(radiometer).finally(async () => {
      await source.stop()
      closeRing(ring)
      await measured.catch(() => {})
    })
  } finally {
    await source.stop()
  }
}
