// Opens a live source: picks the worker for the source's address and starts it.
import { parseSourceAddress, SOURCE_FORMS } from '../../shared/source-address'
import { InputError } from '../system/errors'
import type { LiveSpec, Source, SourceListener } from './source'
import { openWorkerSource } from './worker-source'

const WORKERS = { hackrf: 'hackrf', soapy: 'soapy', stdin: 'stream', tcp: 'stream', fifo: 'stream', demo: 'demo' }

/** Opens and tunes a radio, a stream or the demo. Rejects with an InputError that says what stops it. */
export async function openLiveSource(spec: LiveSpec, onEvent: SourceListener): Promise<Source> {
  const address = parseSourceAddress(spec.radio.source)
  if (!address) throw new InputError(`"${spec.radio.source}" is not a source. Give ${SOURCE_FORMS}.`)
  return openWorkerSource(WORKERS[address.kind], spec, onEvent)
}
