// The frames that the stand-in satellite sends, and how many of them arrived.
import { closeSync, openSync, readSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { runnerImport } from 'vite'
import { ROOT } from '../../scripts/files.js'

const BATCH = 1024
const FILL_CHANNEL = 63

const load = async (path) => (await runnerImport(join(ROOT, 'src', path), { configFile: false })).module

/** Writes the CADUs of a daytime pass with all instruments, and gives their link. */
export async function writeBroadcast(path, name, seconds, seed) {
  const [{ Payload }, { SPACECRAFT }] = [await load('main/simulator/payload.ts'), await load('shared/spacecraft.ts')]
  const [spacecraft, startMs] = [SPACECRAFT.find((craft) => craft.name === name), Date.UTC(2026, 5, 21, 12)]
  const payload = new Payload({ spacecraft, startMs, seed })
  const batch = new Uint8Array(BATCH * payload.link.caduBytes)
  const file = openSync(path, 'w')
  while (payload.timeMs < startMs + 1000 * seconds) {
    for (let index = 0; index < BATCH; index++) batch.set(payload.next(), index * payload.link.caduBytes)
    writeFileSync(file, batch)
  }
  closeSync(file)
  return payload.link
}

/** Without fill, but each with its place among all. */
function* cadusIn(path, caduBytes) {
  const [file, batch] = [openSync(path), Buffer.alloc(BATCH * caduBytes)]
  try {
    for (let length, place = 0; (length = readSync(file, batch)) > 0;)
      for (let at = 0; at + caduBytes <= length; at += caduBytes, place++)
        if ((batch[at + 5] & 0x3f) !== FILL_CHANNEL) yield { place, cadu: batch.subarray(at, at + caduBytes) }
  } finally {
    closeSync(file)
  }
}

/**
 * Walks both files in step. `lost` counts from the first frame received to the last one sent before `endSeconds`, and
 * `airSeconds` has the time at which each frame of the received file was sent.
 */
export function compareFrames(sentPath, receivedPath, { caduBytes, symbolRateHz }, endSeconds) {
  const airSeconds = (place) => (place * caduBytes * 8) / symbolRateHz
  const frames = { before: 0, received: 0, lost: 0, wrong: 0, airSeconds: [] }
  const sent = cadusIn(sentPath, caduBytes)
  for (const { cadu } of cadusIn(receivedPath, caduBytes)) {
    let next = sent.next().value
    // The six bytes of the header tell one frame from all others.
    for (; next && next.cadu.compare(cadu, 4, 10, 4, 10) !== 0; next = sent.next().value)
      frames[frames.received === 0 ? 'before' : 'lost']++
    frames[next?.cadu.equals(cadu) ? 'received' : 'wrong']++
    frames.airSeconds.push(airSeconds(next?.place))
  }
  for (const { place } of sent) {
    if (airSeconds(place) >= endSeconds) break
    frames.lost++
  }
  return frames
}
