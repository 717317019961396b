// A radio's thread: loads the module for its kind, which opens and tunes the radio, then streams its samples.
import { workerData } from 'node:worker_threads'
import type { RadioKind } from '../../shared/radio-kinds'
import { hostDriver } from './driver-host'
import { loadRadioModule } from './radio-modules'
import type { LiveSpec } from './source'

const { kind, spec }: { kind: RadioKind; spec: LiveSpec } = workerData
const radioModule = await loadRadioModule(kind)

await hostDriver((note) => radioModule.open(spec, note), spec.seconds)
