// Makes the VIIRS composites, their maps and the thumbnail at the end of a pass. One is in memory at a time.
import { setImmediate } from 'node:timers/promises'
import { blankRaster, type Raster, shrunk, turnOver } from '../../../native/pictures'
import { STRIP_ROWS } from '../../../native/viirs'
import { type Picture, THUMBNAIL_PATH } from '../../../shared/imagery'
import type { SpacecraftName } from '../../../shared/spacecraft'
import type { Band } from '../../instruments/viirs/bands'
import { ScanDecoder } from '../../instruments/viirs/decode'
import type { BandLevels } from '../../instruments/viirs/levels'
import { type PictureList, VIIRS_FOLDER } from './picture-list'
import { writeGeoTiff } from './geotiff'
import { GRATICULE_DEG, type PassMap } from './map'
import type { Strip } from './navigation'
import { type BandDisplay, StripRenderer } from './strip-renderer'
import { writePng } from './png'
import { type Composite, composites, DAY_NIGHT, INFRARED, NATURAL_COLOUR, type Rendering, TRUE_COLOUR } from './recipes'
import type { BandSubsamples } from './band-subsamples'
import type { BandSpool } from './band-spool'
import { daylight, fitStretch, THERMAL_GAMMA, UNKNOWN_LIGHTING } from './stretch'
import { STRIP_PIXELS, SWATH_WIDTH } from './swath'
import { rounded, SCALE_GREYS } from './value-scale'

export interface ImagedPass {
  spacecraft: SpacecraftName | null
  /** In order, and at least one. */
  strips: Strip[]
  northbound: boolean
  samples: BandSubsamples
  spool: BandSpool
  levels: Map<Band, BandLevels>
  map: PassMap | null
}

/**
 * Shares of the swath in daylight. Below the first no colour composite is made; below the second it is not listed
 * first.
 */
const LEAST_LIT = 0.15
const MOSTLY_LIT = 0.5
const MAPS = 2
const THUMBNAIL_SIDE = 320

const mean = (values: number[] | Float32Array): number =>
  [...values].reduce((sum, value) => sum + value) / values.length

export class CompositeMaker {
  private readonly displays = new Map<Band, BandDisplay>()
  private readonly renderer: StripRenderer
  private readonly decoder = new ScanDecoder()
  private readonly litShare: number
  private readonly chosen: Composite[]
  private readonly infrared: Composite | null

  constructor(
    private readonly pass: ImagedPass,
    private readonly gallery: PictureList,
  ) {
    this.renderer = new StripRenderer(pass.spacecraft, (band, rendering) => this.displayOf(band, rendering))
    this.litShare = mean(pass.strips.map((strip) => mean(daylight(strip))))
    const amount = (band: Band): number => pass.samples.received(band)
    const dark = composites(false, amount)
    const all = composites(this.litShare >= LEAST_LIT || dark.length === 0, amount)
    const sunlit = all.filter(({ recipe }) => recipe.rendering === 'sunlit')
    this.chosen = this.litShare >= MOSTLY_LIT ? all : [...dark, ...sunlit]
    this.infrared = dark.find(({ recipe }) => recipe === INFRARED) ?? null
  }

  async make(): Promise<void> {
    this.noteMissingComposites()
    const { map } = this.pass
    const mapped = this.chosen
      .filter(({ recipe }, index) => index === 0 || recipe.rendering !== 'sunlit')
      .slice(0, MAPS)
    if (map && map.scans < this.pass.strips.length)
      this.gallery.notes.push(
        `The maps leave out ${this.pass.strips.length - map.scans} scans with no position in this pass.`,
      )
    for (const composite of this.chosen) {
      await this.gallery.attempt(`The picture "${composite.recipe.title}" could not be made`, async () => {
        const swath = await this.paint(composite)
        if (map && mapped.includes(composite)) await this.writeMap(composite, map, map.draw(swath))
        if (this.pass.northbound) turnOver(swath)
        await this.writeSwath(composite, swath)
      })
    }
  }

  private noteMissingComposites(): void {
    const lit = this.litShare >= LEAST_LIT
    if (!lit && this.chosen.every(({ recipe }) => recipe.rendering !== 'sunlit'))
      this.gallery.notes.push('The pass was in darkness, so it has no colour pictures.')
    for (const recipe of [...(lit ? [TRUE_COLOUR, NATURAL_COLOUR] : []), INFRARED, DAY_NIGHT]) {
      if (this.chosen.some((composite) => composite.recipe === recipe)) continue
      const needs = recipe.channels.map(([best]) => best).join(', ')
      this.gallery.notes.push(`There is no picture "${recipe.title}": it needs ${needs}.`)
    }
  }

  private levelsOf(band: Band): BandLevels {
    const levels = this.pass.levels.get(band)
    if (!levels) throw new Error(`${band.name} has no levels`)
    return levels
  }

  private displayOf(band: Band, rendering: Rendering): BandDisplay {
    let display = this.displays.get(band)
    if (!display) {
      const levels = this.levelsOf(band)
      const strips = new Map(this.pass.strips.map((strip) => [strip.slot, strip]))
      const scans = this.pass.samples.levelled(levels)
      display = {
        levels,
        stretch: fitStretch(rendering, levels, scans, (slot) => strips.get(slot) ?? UNKNOWN_LIGHTING),
      }
      this.displays.set(band, display)
    }
    return display
  }

  private darkPartOf({ recipe }: Composite): Composite | null {
    const dark = this.pass.strips.some((strip) => daylight(strip).some((share) => share < 1))
    return recipe.rendering === 'sunlit' && dark ? this.infrared : null
  }

  private async paint(composite: Composite): Promise<Raster> {
    const { strips, spool } = this.pass
    const dark = this.darkPartOf(composite)
    const channels = composite.bands.length === 3 ? 3 : 1
    const swath = blankRaster(SWATH_WIDTH, (strips[strips.length - 1].slot + 1) * STRIP_ROWS, channels)
    const stripBytes = STRIP_PIXELS * channels
    for (const strip of strips) {
      const scans = this.decoder.decode(spool.read(strip.slot, [...composite.bands, ...(dark?.bands ?? [])]))
      const pixels = swath.pixels.subarray(strip.slot * stripBytes, (strip.slot + 1) * stripBytes)
      this.renderer.paint(composite, dark, strip, scans, pixels)
      // Yield, since the other products are being finished on this thread too.
      await setImmediate()
    }
    return swath
  }

  private describe(composite: Composite): string {
    const { recipe, bands } = composite
    const names = bands.map(({ name }) => name)
    const substitutes = names.flatMap((name, channel) =>
      name === recipe.channels[channel][0] ? [] : [`${name} stands in for ${recipe.channels[channel][0]}.`],
    )
    return [
      names.length === 3 ? `${names.join(', ')} as red, green and blue.` : `${names[0]} in grey.`,
      ...substitutes,
      ...(recipe === INFRARED ? ['Cold is white.'] : []),
      ...(this.darkPartOf(composite) ? ['Infrared where the sun is down.'] : []),
      this.calibrationOf(composite),
    ].join(' ')
  }

  private calibrationOf({ recipe, bands }: Composite): string {
    if (bands.some((band) => this.levelsOf(band).unit === 'counts')) return 'An uncalibrated quick look.'
    if (recipe.rendering === 'thermal') return 'From approximate brightness temperatures.'
    return 'From approximate reflectances, with a Rayleigh correction.'
  }

  private picture({ recipe, bands }: Composite, { width, height }: Raster): Omit<Picture, 'path' | 'kind' | 'caption'> {
    const picture = { title: recipe.title, width, height, bands: [...new Set(bands.map(({ name }) => name))] }
    if (this.levelsOf(bands[0]).unit !== 'K') return picture
    const {
      black: [cold],
      white: [warm],
    } = this.displayOf(bands[0], recipe.rendering).stretch(UNKNOWN_LIGHTING)
    const values = SCALE_GREYS.map((grey) => rounded(warm - (warm - cold) * grey ** (1 / THERMAL_GAMMA)))
    return values.every(Number.isFinite) ? { ...picture, valueScale: { unit: 'K', values } } : picture
  }

  private async writeSwath(composite: Composite, swath: Raster): Promise<void> {
    const located = this.pass.strips.some(({ footprint }) => footprint)
    const caption = `${this.describe(composite)} North is ${located ? 'up' : 'presumably up'}, along the track.`
    const path = `${VIIRS_FOLDER}/${composite.recipe.name}.png`
    const picture = { ...this.picture(composite, swath), path, caption }
    await this.gallery.add((file) => writePng(file, swath, caption), { ...picture, kind: 'composite' })
    if (composite !== this.chosen[0]) return

    const side = (pixels: number): number => Math.ceil((pixels * THUMBNAIL_SIDE) / Math.max(swath.width, swath.height))
    const small = shrunk(swath, side(swath.width), side(swath.height))
    await this.gallery.add((file) => writePng(file, small, caption), {
      ...this.picture(composite, small),
      path: THUMBNAIL_PATH,
      kind: 'thumbnail',
      caption,
    })
  }

  private async writeMap(composite: Composite, { grid }: PassMap, map: Raster): Promise<void> {
    const layout = `Equal-area map with pixels of ${grid.pixelM} m and a line every ${GRATICULE_DEG} degrees.`
    const caption = `${this.describe(composite)} ${layout}`
    const picture = { ...this.picture(composite, map), title: `${composite.recipe.title} map`, caption }
    const stem = `${VIIRS_FOLDER}/${composite.recipe.name}-map`
    await Promise.all([
      this.gallery.add((file) => writePng(file, map, caption), { ...picture, path: `${stem}.png`, kind: 'map' }),
      this.gallery.add((file) => writeGeoTiff(file, map, grid, caption), {
        ...picture,
        path: `${stem}.tif`,
        kind: 'geotiff',
      }),
    ])
  }
}
