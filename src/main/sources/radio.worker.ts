// A radio's thread: loads the module for its kind, which opens and tunes the radio, then streams its samples.
import { workerData } from 'node:worker_threads'
import type { RadioKind } from '../../shared/radio-kinds'
import type { Driver, Note } from './driver'
import { hostDriver } from './driver-host'
import { loadRadioModule } from './radio-modules'
import type { LiveSpec } from './source'

const { kind, spec }: { kind: RadioKind; spec: LiveSpec } = workerData
const radioModule = await loadRadioModule(kind)

async function open(note: Note): Promise<Driver> {
  const driver = await radioModule.open(spec, note)
  if (!spec.simulatedLoad) return driver
  try {
    const { loadSignal } = await import('./radio-test/load-signal')
    driver.substitute = loadSignal(driver.info.stream, spec.simulatedLoad)
    return driver
  } catch (error) {
    await driver.close()
    throw error
  }
}

await hostDriver(open, spec.seconds)
