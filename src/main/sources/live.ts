// Opens a live source: picks the worker for the source's address and starts it.
import { isRadioKind } from '../../shared/radio-kinds'
import { parseSourceAddress, SOURCE_FORMS } from '../../shared/source-address'
import { InputError } from '../system/errors'
import { keepDriverLibraries } from './driver-libraries'
import type { LiveSpec, Source, SourceListener } from './source'
import { openWorkerSource } from './worker-source'

const WORKERS = { stdin: 'stream', tcp: 'stream', vita49: 'stream', fifo: 'stream', demo: 'demo' }

/** Opens and tunes a radio, a stream or the demo. Rejects with an InputError that says what stops it. */
export async function openLiveSource(spec: LiveSpec, onEvent: SourceListener): Promise<Source> {
  const address = parseSourceAddress(spec.radio.source)
  if (!address) throw new InputError(`"${spec.radio.source}" is not a source. Give ${SOURCE_FORMS}.`)
  const { kind } = address
  if (!isRadioKind(kind)) return openWorkerSource(WORKERS[kind], spec, onEvent)
  keepDriverLibraries()
  return openWorkerSource('radio', { kind, spec }, onEvent)
}
