// Simulated and real VIIRS passes, run through the imagery, and a PNG reader that shares no code with the writer.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { crc32, inflateSync } from 'node:zlib'
import { buildPacket, packetLength, readPacket } from '../../src/main/ccsds/packet'
import { ScanAssembler } from '../../src/main/instruments/viirs/assembler'
import { SCAN_PERIOD_US } from '../../src/main/instruments/viirs/geometry'
import { afternoonAt, synthesizePass } from '../../src/main/orbit/synthetic-orbit'
import { stateAt } from '../../src/main/orbit/state'
import { ViirsImagery } from '../../src/main/products/imagery/imagery'
import { levelsIn } from '../../src/main/products/imagery/swath-record'
import { ViirsSimulator } from '../../src/main/simulator/viirs'
import { ABSENT, viirs } from '../../src/native/viirs'
import { sharedPath } from './needs'

export const realPackets = (name) => packetsIn(sharedPath('data/packets', name))

export function packetsIn(path) {
  const bytes = new Uint8Array(readFileSync(path))
  const packets = []
  for (let at = 0; at < bytes.length; at += packets.at(-1).length)
    packets.push(bytes.subarray(at, at + packetLength(bytes, at)))
  return packets
}

/**
 * Scans centred over a place, `hours` after early afternoon there. Each of `scans` is a list of packets. `slots` picks the
 * scan periods to simulate, which may go beyond `count`. `onScan` is shown the sensor after each.
 */
export function simulatePass(options) {
  const { latDeg, lonDeg, count, hours = 0, date = '2026-06-10', seed = 1, onScan } = options
  const { slots = Array.from({ length: count }, (_, slot) => slot) } = options
  const location = { latDeg, lonDeg, altM: 0 }
  const tcaMs = afternoonAt(location, Date.parse(date)) + hours * 3_600_000
  const { orbit } = synthesizePass({ noradId: 43013, location, tcaMs, maxElevationDeg: 89 })
  const simulator = new ViirsSimulator({ spacecraft: 'NOAA-20', seed, stateAt: (ms) => stateAt(orbit, ms) })
  const startUs = tcaMs * 1000 - (count / 2) * SCAN_PERIOD_US
  const scans = slots.map((slot) => {
    const packets = [...simulator.scan(startUs + slot * SCAN_PERIOD_US)]
    onScan?.(simulator.sensor, slot)
    return packets
  })
  const states = Array.from({ length: 2 * slots.at(-1) + 4 }, (_, second) => {
    const timeUs = startUs + second * 1e6
    const { positionKm, velocityKmPerS } = stateAt(orbit, timeUs / 1000)
    return {
      timeUs,
      positionM: positionKm.map((km) => km * 1000),
      velocityMPerS: velocityKmPerS.map((km) => km * 1000),
    }
  })
  return { scans, states }
}

export async function runImagery(folder, packets, { diary = [], stored = [], spacecraftId = 159 } = {}) {
  const strips = []
  const context = { folder, spacecraftId: () => spacecraftId, diary, storedOrbit: async () => stored, warn() {} }
  const imagery = new ViirsImagery(context, (strip) => strips.push(strip))
  for (const [index, bytes] of packets.entries()) {
    imagery.accept(readPacket(bytes))
    if (index % 400 === 0) await imagery.drain()
  }
  const summary = await imagery.finish()
  return {
    ...summary,
    folder,
    strips,
    levels: levelsIn((await imagery.swath()) ?? { bands: [] }),
    band: (name) => summary.counts.bands.find(({ band }) => band === name),
    image: (name) => readPng(join(folder, 'images/viirs', `${name}.png`)),
    names: (kind) => summary.pictures.filter((picture) => picture.kind === kind).map(({ title }) => title),
  }
}

/** Grey or RGB, with the filters "none" and "sub". Throws on any wrong checksum or length. */
export function readPng(path) {
  const file = readFileSync(path)
  const data = []
  for (let at = 8, length; at < file.length; at += length + 12) {
    length = file.readUInt32BE(at)
    const body = file.subarray(at + 4, at + 8 + length)
    if (crc32(body) !== file.readUInt32BE(at + 8 + length)) throw new Error(`${path} has a wrong CRC`)
    if (body.toString('latin1', 0, 4) === 'IDAT') data.push(body.subarray(4))
  }
  const [width, height, bits, channels] = [
    file.readUInt32BE(16),
    file.readUInt32BE(20),
    file[24],
    file[25] === 2 ? 3 : 1,
  ]
  const rows = inflateSync(Buffer.concat(data))
  const pixelBytes = (channels * bits) / 8
  const rowBytes = width * pixelBytes
  if (rows.length !== height * (rowBytes + 1)) throw new Error(`${path} does not have the rows that it states`)
  const bytes = Buffer.alloc(height * rowBytes)
  for (let y = 0; y < height; y++) {
    const row = rows.subarray(y * (rowBytes + 1) + 1, (y + 1) * (rowBytes + 1))
    if (rows[y * (rowBytes + 1)] === 1) for (let i = pixelBytes; i < rowBytes; i++) row[i] += row[i - pixelBytes]
    row.copy(bytes, y * rowBytes)
  }
  const pixels = bits === 16 ? new Uint16Array(bytes.swap16().buffer, 0, bytes.length / 2) : bytes
  const rowsOf = (from, to) => pixels.subarray(from * width * channels, to * width * channels)
  return { width, height, bits, channels, pixels, rows: rowsOf }
}

export const only = (apids, packets) => packets.filter((bytes) => apids.includes(readPacket(bytes).apid))

/** The scans that packets make, and how many packets were in none. */
export function assemble(packets) {
  const scans = []
  const assembler = new ScanAssembler((scan) => scans.push(scan))
  for (const bytes of packets) assembler.accept(readPacket(bytes))
  assembler.flush()
  return { scans, unplaced: assembler.unplacedPackets }
}

/** One scan's packets with new samples in one band, as `value(detector, sample, old)` gives them. */
export function repaint(packets, band, value) {
  return packets.map((bytes) => {
    const packet = readPacket(bytes)
    if (packet.apid !== band.apid || packet.position === 'first') return bytes
    const line = new Uint16Array(band.lineSamples)
    viirs.decodeLine(bytes.subarray(94), band.zoneSamples, line)
    const painted = line.map((old, sample) => (old === ABSENT ? old : value(bytes[25], sample, old)))
    const records = new Uint8Array(2 * line.length + 120)
    const length = viirs.encodeLine(painted, band.zoneSamples, records)
    const header = buildPacket({ ...packet, timeUs: undefined }, 94 + length)
    header.set([...bytes.subarray(6, 94), ...records.subarray(0, length)], 6)
    return header
  })
}
