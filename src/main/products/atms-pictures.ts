// The 22 channels of ATMS as pictures and as a NetCDF file: counts, and antenna temperatures when the calibration
// packets came.
import { join } from 'node:path'
import type { Picture } from '../../shared/imagery'
import type { AtmsSummary } from '../../shared/products'
import { ATMS_KELVIN_FOLDER, SOUNDER_FILES, STEPS_PER_KELVIN } from '../../shared/sounders'
import type { Packet } from '../ccsds/packet'
import { AtmsCalibration } from '../instruments/atms/calibration'
import { CHANNEL_GHZ, CHANNELS, EARTH_VIEWS } from '../instruments/atms/packets'
import { AtmsScans } from '../instruments/atms/scans'
import { messageOf } from '../system/errors'
import type { PacketConsumer, PassContext } from './consumer'
import { writePng } from './imagery/png'
import { writeAtmsFile } from './sounders/atms-file'
import { displayRangeOf } from './sounders/display-range'

/** A diary entry this near to a scan tells its direction of flight. */
const NEAR_US = 5 * 60e6

interface Series {
  folder: string
  label: string
  caption: string
  /** Values become pixels by this factor. */
  scale: number
  rows: (ArrayLike<number> | null)[]
}

export class AtmsPictures implements PacketConsumer<AtmsSummary | null> {
  private readonly scans = new AtmsScans()
  private readonly calibration = new AtmsCalibration()

  constructor(private readonly context: PassContext) {}

  accept(packet: Packet): void {
    this.scans.accept(packet)
    this.calibration.accept(packet)
  }

  async finish(): Promise<AtmsSummary | null> {
    const scans = this.scans.rows()
    if (scans.length === 0) {
      this.context.warn('There are no ATMS pictures: no scan came with its start and a sensible time.')
      return null
    }
    const kelvin = this.calibration.temperatures(scans)
    const calibrated = kelvin?.some((row) => row?.some(Number.isFinite)) ?? false
    if (!calibrated) this.context.warn(`ATMS has counts but no temperatures: ${this.calibration.problem(scans)}.`)

    const counts = scans.map((scan) => scan && scan.counts)
    const series: Series[] = [
      { folder: 'images/atms', label: 'counts', caption: 'Raw counts.', scale: 1, rows: counts },
    ]
    if (kelvin && calibrated) {
      const caption = 'Approximate antenna temperature, in hundredths of a kelvin.'
      series.unshift({
        folder: ATMS_KELVIN_FOLDER,
        label: 'temperature',
        caption,
        scale: STEPS_PER_KELVIN,
        rows: kelvin,
      })
    }
    const middleUs = scans.slice(scans.length >> 1).find((scan) => scan)?.timeUs ?? 0
    const upsideDown = await this.isNorthbound(middleUs)
    const pictures: Picture[] = []
    for (const one of series) {
      for (let channel = 0; channel < CHANNELS; channel++)
        pictures.push({ ...(await this.write(one, channel)), upsideDown })
    }
    const summary = { rows: scans.length, calibrated, pictures }
    try {
      await writeAtmsFile(scans, calibrated ? kelvin : null, this.context)
      return { ...summary, file: SOUNDER_FILES.atms }
    } catch (error) {
      const cause = messageOf(error).replace(/\.$/, '')
      this.context.warn(
        `ATMS's NetCDF file could not be written: ${cause}. Mend that, then run "hrd finish" on the pass.`,
      )
      return summary
    }
  }

  private async write({ folder, label, caption, scale, rows }: Series, channel: number): Promise<Picture> {
    const pixels = new Uint16Array(rows.length * EARTH_VIEWS)
    rows.forEach((values, row) => {
      for (let view = 0; values && view < EARTH_VIEWS; view++) {
        const value = Math.round(values[view * CHANNELS + channel] * scale)
        // ATMS sweeps from left to right of the flight, which in a picture that flies downward is right to left.
        if (value > 0) pixels[(row + 1) * EARTH_VIEWS - 1 - view] = Math.min(value, 0xffff)
      }
    })
    const path = `${folder}/C${String(channel + 1).padStart(2, '0')}.png`
    await writePng(join(this.context.folder, path), { width: EARTH_VIEWS, channels: 1, pixels }, caption)
    return {
      path,
      kind: 'band',
      title: `ATMS ${channel + 1} (${CHANNEL_GHZ[channel]} GHz) ${label}`,
      caption: `${caption} One row per scan; black is missing.`,
      width: EARTH_VIEWS,
      height: rows.length,
      bands: [],
      displayRange: displayRangeOf(pixels),
    }
  }

  private async isNorthbound(timeUs: number): Promise<boolean> {
    const distance = (state: { timeUs: number }): number => Math.abs(state.timeUs - timeUs)
    const near = this.context.diary.filter((entry) => distance(entry) < NEAR_US)
    const states = near.length > 0 ? near : await this.context.storedOrbit(timeUs, timeUs + 1e6)
    const [nearest] = states.toSorted((a, b) => distance(a) - distance(b))
    return nearest !== undefined && nearest.velocityMPerS[2] > 0
  }
}
