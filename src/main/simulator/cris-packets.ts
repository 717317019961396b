// Generates the packets of a simulated CrIS: interferograms of a scene, of space and of the internal target, and the
// engineering packets that describe the instrument.
import {
  CRIS_BANDS,
  CRIS_ENGINEERING_APID,
  CRIS_SCAN_APID,
  CRIS_SCAN_US,
  INTERFEROGRAMS,
} from '../../shared/instruments/cris'
import { viewOf } from '../ccsds/packet'
import { ENGINEERING_BYTES } from '../instruments/cris/engineering'
import { CALIBRATION_POSITIONS, CRIS_VIEW_US, FIELDS_OF_VIEW, INTERFEROGRAM_AT } from '../instruments/cris/packets'
import { crisSight } from '../instruments/sounder-geometry'
import { withEngineering, withTargetReadings } from './cris-engineering'
import { Interferometer, type Source } from './cris-interferometer'
import type { CrisScene } from './cris-scene'
import type { TimedPacket } from './multiplexer'
import type { NoisePackets } from './noise-packets'

const SCANS_PER_ENGINEERING = 30
const SCAN_PACKET_BYTES = 560
const TARGET = { meanK: 281, swingK: 0.6, periodMs: 101 * 60_000 }
const FIELDS = Array.from({ length: FIELDS_OF_VIEW }, (_, n) => n + 1)

const targetKelvinAt = (timeMs: number): number =>
  TARGET.meanK + TARGET.swingK * Math.sin((2 * Math.PI * timeMs) / TARGET.periodMs)

/** They keep nothing from one sweep to the next, so all generators share them. */
let interferometers: Interferometer[] | null = null

export function* crisGenerator(
  startMs: number,
  noise: NoisePackets,
  scene: CrisScene = (_, sights) => sights.map(() => 290),
): Generator<TimedPacket> {
  for (let scan = 0; ; scan++) {
    let dueMs = startMs + (scan * CRIS_SCAN_US) / 1000
    const blank = (apid: number, length: number): Uint8Array => noise.blank({ apid, timeUs: dueMs * 1000 }, length)
    yield { dueMs, bytes: withTargetReadings(blank(CRIS_SCAN_APID, SCAN_PACKET_BYTES), targetKelvinAt(dueMs)) }
    if (scan % SCANS_PER_ENGINEERING === 0)
      yield { dueMs, bytes: withEngineering(blank(CRIS_ENGINEERING_APID, ENGINEERING_BYTES)) }
    interferometers ??= CRIS_BANDS.map((band) => new Interferometer(band))
    for (const view of ['earth', 'space', 'target'] as const) {
      const types = INTERFEROGRAMS.filter((type) => type.view === view)
      for (let look = 1; look <= types[0].perScan; look++, dueMs += CRIS_VIEW_US / 1000) {
        const position = view === 'earth' ? look : CALIBRATION_POSITIONS[view]
        const kelvins =
          view === 'earth'
            ? scene(
                dueMs,
                FIELDS.map((field) => crisSight(look, field)),
              )
            : FIELDS.map(() => targetKelvinAt(dueMs))
        const sources = kelvins.map((kelvin): Source => ({ view, kelvin }))
        // The mirror sweeps to and fro. The one real packet at hand is of position 16 and direction 1.
        const direction = (look + 1) % 2
        for (const [n, interferometer] of interferometers.entries()) {
          const { trimmedBytes } = interferometer.table
          const packets = types
            .filter(({ band }) => band === CRIS_BANDS[n])
            .map(({ apid }) => blank(apid, INTERFEROGRAM_AT.samples + trimmedBytes))
          const trimmed = packets.map((bytes) => bytes.subarray(INTERFEROGRAM_AT.samples))
          interferometer.sweep(dueMs, direction, sources, trimmed)
          for (const bytes of packets) {
            bytes[INTERFEROGRAM_AT.scan] = (position << 2) | direction
            viewOf(bytes).setUint16(INTERFEROGRAM_AT.words, trimmedBytes / 4)
            yield { dueMs, bytes }
          }
        }
      }
    }
  }
}
