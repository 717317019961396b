// The live VIIRS picture that grows on the console during a pass. It is in counts, and its contrast stretch can use
// only the scans so far.
import { blankRaster, shrunk } from '../../../native/pictures'
import { STRIP_ROWS } from '../../../native/viirs'
import { PREVIEW_ROWS_PER_SCAN, PREVIEW_WIDTH, type PreviewStrip } from '../../../shared/imagery'
import type { SpacecraftName } from '../../../shared/spacecraft'
import type { Band } from '../../instruments/viirs/bands'
import type { BandScan } from '../../instruments/viirs/decode'
import { countLevels } from './count-levels'
import { joinGains } from './destriping'
import { isNorthbound, type Strip } from './navigation'
import { type BandDisplay, StripRenderer } from './strip-renderer'
import { type Composite, INFRARED, type Rendering } from './recipes'
import type { BandSubsamples } from './band-subsamples'
import { daylight, fitStretch, type Lighting, type StretchLimits, UNKNOWN_LIGHTING } from './stretch'
import { SWATH_WIDTH } from './swath'

/** The stretch is fitted again whenever the number of scans has grown by this factor. */
const REFIT_GROWTH = 1.2
/** The stretch fades to each new fit over this many scans, or the change would show as an edge. */
const FADE_SCANS = 8

interface Fit {
  look: BandDisplay
  scans: number
}

export class Preview {
  private readonly renderer: StripRenderer
  private readonly strip = blankRaster(SWATH_WIDTH, STRIP_ROWS, 3)
  private readonly lightings = new Map<number, Lighting>()
  private readonly fits = new Map<Band, Fit>()
  /** Kept from the first scan with a position, so that the picture does not turn over at the pole. */
  private northbound: boolean | null = null

  constructor(
    private readonly spacecraft: SpacecraftName | null,
    private readonly samples: BandSubsamples,
  ) {
    this.renderer = new StripRenderer(spacecraft, (band, rendering) => this.displayOf(band, rendering))
  }

  /** `choices` are the composites that this scan allows, the best first; there is at least one. */
  paint(strip: Strip, choices: Composite[], scans: Map<Band, BandScan>): PreviewStrip {
    this.lightings.set(strip.slot, { ...UNKNOWN_LIGHTING, sun: strip.sun })
    this.northbound ??= strip.footprint?.northbound ?? null
    const infrared = choices.find(({ recipe }) => recipe === INFRARED) ?? null
    this.strip.pixels.fill(0)
    this.renderer.paint(choices[0], infrared, strip, scans, this.strip.pixels)
    const lit = daylight(strip).some((share) => share > 0)
    return {
      row: strip.slot * PREVIEW_ROWS_PER_SCAN,
      timeMs: strip.timeUs / 1000,
      northbound: this.northbound ?? isNorthbound(strip),
      title: (lit ? choices[0] : (infrared ?? choices[0])).recipe.title,
      rgb: Buffer.from(shrunk(this.strip, PREVIEW_WIDTH, PREVIEW_ROWS_PER_SCAN).pixels).toString('base64'),
    }
  }

  private displayOf(band: Band, rendering: Rendering): BandDisplay {
    const { samples } = this
    const previous = this.fits.get(band)
    const fittedAt = samples.received(band)
    if (previous && fittedAt < Math.max(previous.scans * REFIT_GROWTH, previous.scans + 2)) return previous.look

    const levels = countLevels(band, this.spacecraft, joinGains(band, samples.histogram(band)))
    const lightingAt = (slot: number): Lighting => this.lightings.get(slot) ?? UNKNOWN_LIGHTING
    const fitted = fitStretch(rendering, levels, samples.levelled(levels), lightingAt)
    let earlier = previous?.look.stretch
    const stretch: BandDisplay['stretch'] = (lighting) => {
      const share = (samples.received(band) - fittedAt + 1) / FADE_SCANS
      // Each stretch would otherwise keep the one before it, and so all of the pass.
      if (share >= 1) earlier = undefined
      return earlier ? between(earlier(lighting), fitted(lighting), share) : fitted(lighting)
    }
    const look = { levels, stretch }
    this.fits.set(band, { look, scans: fittedAt })
    return look
  }
}

function between(from: StretchLimits, to: StretchLimits, share: number): StretchLimits {
  const mix = (key: keyof StretchLimits): Float32Array =>
    from[key].map((value, i) => value + (to[key][i] - value) * share)
  return { black: mix('black'), white: mix('white') }
}
