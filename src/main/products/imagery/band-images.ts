// Writes one 16-bit PNG per VIIRS band, scan by scan. A scan has the same slot, or place in time order, in every image.
import { viirs } from '../../../native/viirs'
import { type ValueScale, VIIRS_BAND_NAMES } from '../../../shared/imagery'
import { BAND, type Band } from '../../instruments/viirs/bands'
import type { BandScan } from '../../instruments/viirs/decode'
import { type PictureList, VIIRS_FOLDER } from './picture-list'
import { PngWriter } from './png'

/** A prime, so that the pixels sampled for the display range fall in every column. */
const SAMPLE_STEP = 1009

/** The sampled pixels are counted in bins of this width, which is one count of most bands. */
const BIN_WIDTH = 16

interface BandImage {
  png: PngWriter
  histogram: Uint32Array
}

/** 0 if nothing was counted. */
function quantileOf(histogram: Uint32Array, share: number): number {
  let below = share * histogram.reduce((sum, count) => sum + count)
  return BIN_WIDTH * histogram.findIndex((count) => (below -= count) <= 0)
}

const pathOf = (band: Band): string => `${VIIRS_FOLDER}/${band.name}.png`

function describe({ name, imageScale, kind }: Band): string {
  const gains = kind === 'dual' ? ' Counts from 4096 up were taken at low gain.' : ''
  return `VIIRS ${name}: uncalibrated counts times ${imageScale}, rows in time order; 0 is no data.${gains}`
}

export class BandImages {
  private readonly images = new Map<Band, BandImage>()
  private readonly rows = new Uint16Array(BAND.I01.detectors * BAND.I01.width)

  constructor(private readonly gallery: PictureList) {}

  add(slot: number, { band, samples, deleted }: BandScan): void {
    const { png, histogram } = this.images.get(band) ?? this.open(band)
    const rows = this.rows.subarray(0, band.detectors * band.width)
    viirs.bandRows(samples, band.zoneSamples, band.aggregation, deleted, band.imageScale, rows)
    png.padTo(slot * band.detectors)
    png.append(rows)
    for (let at = slot % SAMPLE_STEP; at < rows.length; at += SAMPLE_STEP)
      if (rows[at] > 0) histogram[Math.floor(rows[at] / BIN_WIDTH)]++
  }

  async drain(): Promise<void> {
    await Promise.all([...this.images.values()].map(({ png }) => png.drain()))
  }

  async finish(
    slots: number,
    upsideDown: boolean,
    scaleOf: (band: Band, range: [number, number]) => ValueScale | null,
  ): Promise<void> {
    for (const band of VIIRS_BAND_NAMES.map((name) => BAND[name])) {
      const image = this.images.get(band)
      if (!image) continue
      const [black, white] = [0.005, 0.995].map((share) => quantileOf(image.histogram, share))
      const displayRange: [number, number] = [black, Math.max(white || 0xffff, black + 1)]
      const valueScale = scaleOf(band, displayRange)
      image.png.padTo(slots * band.detectors)
      await this.gallery.add(() => image.png.close(), {
        path: pathOf(band),
        kind: 'band',
        title: `${band.name} (${band.wavelengthUm} µm)`,
        caption: describe(band),
        width: band.width,
        height: slots * band.detectors,
        bands: [band.name],
        displayRange,
        upsideDown,
        ...(valueScale && { valueScale }),
      })
    }
  }

  abandon(): void {
    for (const { png } of this.images.values()) void png.discard()
  }

  private open(band: Band): BandImage {
    const format = { width: band.width, channels: 1, bits: 16, description: describe(band) } as const
    const image = {
      png: new PngWriter(this.gallery.locate(pathOf(band)), format),
      histogram: new Uint32Array(0x1_0000 / BIN_WIDTH),
    }
    this.images.set(band, image)
    return image
  }
}
