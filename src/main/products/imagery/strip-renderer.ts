// Paints one VIIRS scan as a strip of a composite (levelled, bow-tie corrected and stretched), for the live picture
// and the final ones alike.
import { STRIP_ROWS, viirs } from '../../../native/viirs'
import type { SpacecraftName } from '../../../shared/spacecraft'
import type { Band } from '../../instruments/viirs/bands'
import type { BandScan } from '../../instruments/viirs/decode'
import type { BandLevels } from '../../instruments/viirs/levels'
import { driftPixels, type Strip } from './navigation'
import type { Composite, Rendering } from './recipes'
import { CURVES, daylight, type Stretch } from './stretch'
import { type Rectification, rectificationOf, STRIP_PIXELS, TIES } from './swath'

/** How a band is shown. */
export type BandDisplay = { levels: BandLevels; stretch: Stretch }

const OPAQUE = new Float32Array(2 * TIES).fill(1)

export class StripRenderer {
  private readonly bands = new Map<Band, Rectification & { plane: Float32Array }>()
  private readonly values = new Float32Array(STRIP_PIXELS)

  constructor(
    private readonly spacecraft: SpacecraftName | null,
    private readonly displayOf: (band: Band, rendering: Rendering) => BandDisplay,
  ) {}

  /** `pixels` is the strip, grey or RGB, and black so far. Where the sun is too low, `dark` is shown instead. */
  paint(
    composite: Composite,
    dark: Composite | null,
    strip: Strip,
    scans: Map<Band, BandScan>,
    pixels: Uint8Array,
  ): void {
    const opacity = composite.recipe.rendering === 'sunlit' && (dark || strip.night) ? daylight(strip) : OPAQUE
    if (dark && opacity.some((share) => share < 1)) this.lay(dark, OPAQUE, strip, scans, pixels)
    if (opacity.some((share) => share > 0)) this.lay(composite, opacity, strip, scans, pixels)
  }

  private lay(
    { recipe: { rendering }, bands }: Composite,
    opacity: Float32Array,
    strip: Strip,
    scans: Map<Band, BandScan>,
    pixels: Uint8Array,
  ): void {
    const present = bands.flatMap((band) => scans.get(band) ?? [])
    if (present.length === 0) return
    // With a band missing the colours would be false, so one band is shown in grey.
    const shown = present.length === bands.length ? present : [present[0]]
    for (let channel = 0; channel < pixels.length / STRIP_PIXELS; channel++) {
      const scan = shown[channel % shown.length]
      const display = this.displayOf(scan.band, rendering)
      if (channel < shown.length) this.rectify(scan, display.levels, strip)
      const { black, white } = display.stretch(strip)
      viirs.shade(this.values, black, white, opacity, CURVES[rendering], channel, pixels)
    }
  }

  private rectify({ band, samples }: BandScan, levels: BandLevels, strip: Strip): void {
    let known = this.bands.get(band)
    if (!known) {
      const rectification = rectificationOf(band, this.spacecraft)
      known = { ...rectification, plane: new Float32Array(STRIP_ROWS * rectification.planeWidth) }
      this.bands.set(band, known)
    }
    levels.rows(strip.slot, samples, known.plane, known.aggregation)
    viirs.rectify(known.plane, known.columns, known.growths, driftPixels(strip), this.values)
  }
}
