// What the module of each kind of radio exports, and how it is loaded. For workers only: a module may load native code
// and block.
import type { RadioDevice } from '../../shared/radio'
import type { RadioKind } from '../../shared/radio-kinds'
import type { Driver, Note } from './driver'
import type { LiveSpec } from './source'

export interface RadioListing {
  devices: RadioDevice[]
  /** A sentence on the driver, such as its version. */
  detail: string
}

export interface RadioModule {
  /** Finds the radios of this kind. Throws, with the cause and the way out, if the driver cannot work at all. */
  list(): Promise<RadioListing> | RadioListing
  /** Opens and tunes the radio that `spec.radio.source` names. Throws an InputError that says what stops it. */
  open(spec: LiveSpec, note: Note): Promise<Driver> | Driver
}

// The bundler expands this pattern. Each module is loaded on demand, so a library that is missing stops only its own.
const LOADERS: Partial<Record<string, () => Promise<RadioModule>>> = import.meta.glob<RadioModule>('./*/radio.ts', {
  import: 'radioModule',
})

export async function loadRadioModule(kind: RadioKind): Promise<RadioModule> {
  const load = LOADERS[`./${kind}/radio.ts`]
  if (!load) throw new Error(`This build has no src/main/sources/${kind}/radio.ts.`)
  return load()
}
