// Reads and builds the spacecraft diary (APID 11): position, velocity and attitude, once a second.
import { DIARY_APID } from '../../shared/instruments/spacecraft-bus'
import { buildPacket, type Packet, viewOf } from '../ccsds/packet'
import { readTimeUs, writeTimeUs } from '../ccsds/time'

export { DIARY_APID }

const PACKET_BYTES = 71
const AT = { spacecraftId: 14, time: 15, position: 23, velocity: 35, attitudeTime: 47, quaternion: 55 }

type Triple = [number, number, number]
type Quaternion = [x: number, y: number, z: number, w: number]

/** Earth-fixed. */
export interface OrbitState {
  timeUs: number
  positionM: Triple
  velocityMPerS: Triple
}

export interface DiaryEntry extends OrbitState {
  spacecraftId: number
  /** From J2000 to the body, scalar last. Null where the packet holds no rotation. */
  attitude: { timeUs: number; quaternion: Quaternion } | null
}

/** Null for another kind of packet, and for a state that no low orbit has. */
export function readDiary({ apid, bytes }: Packet): DiaryEntry | null {
  if (apid !== DIARY_APID || bytes.length < PACKET_BYTES) return null
  const view = viewOf(bytes)
  const triple = (at: number): Triple => [view.getFloat32(at), view.getFloat32(at + 4), view.getFloat32(at + 8)]
  const positionM = triple(AT.position)
  const velocityMPerS = triple(AT.velocity)
  if (!isNear(positionM, 7.4e6, 0.9e6) || !isNear(velocityMPerS, 7500, 1500)) return null
  const quaternion: Quaternion = [...triple(AT.quaternion), view.getFloat32(AT.quaternion + 12)]
  return {
    spacecraftId: bytes[AT.spacecraftId],
    timeUs: readTimeUs(bytes, AT.time),
    positionM,
    velocityMPerS,
    attitude: isNear(quaternion, 1, 1e-3) ? { timeUs: readTimeUs(bytes, AT.attitudeTime), quaternion } : null,
  }
}

export function buildDiary(entry: DiaryEntry, sequenceCount: number): Uint8Array {
  const bytes = buildPacket({ apid: DIARY_APID, sequenceCount, timeUs: entry.timeUs }, PACKET_BYTES)
  const view = viewOf(bytes)
  const put = (at: number, values: number[]): void => values.forEach((value, i) => view.setFloat32(at + 4 * i, value))
  bytes[AT.spacecraftId] = entry.spacecraftId
  writeTimeUs(bytes, AT.time, entry.timeUs)
  put(AT.position, entry.positionM)
  put(AT.velocity, entry.velocityMPerS)
  writeTimeUs(bytes, AT.attitudeTime, (entry.attitude ?? entry).timeUs)
  put(AT.quaternion, entry.attitude?.quaternion ?? [])
  return bytes
}

/** False also for NaN. */
function isNear(vector: number[], length: number, tolerance: number): boolean {
  return Math.abs(Math.hypot(...vector) - length) <= tolerance
}
