// Pictures of CrIS's window channel: a map, and the spots as they were scanned, in 16 bits.
import { join } from 'node:path'
import { blankRaster } from '../../../native/pictures'
import { CRIS_IMAGE_FOLDER, type CrisPicture, STEPS_PER_KELVIN, WINDOW_WAVENUMBER } from '../../../shared/sounders'
import { FIELDS_OF_REGARD, FIELDS_OF_VIEW, SPOTS_PER_SCAN } from '../../instruments/cris/packets'
import { clamp, RADIANS_PER_DEGREE } from '../../orbit/vector'
import { PassMap } from '../imagery/map'
import { writePng } from '../imagery/png'
import { normalAt } from '../imagery/projection'
import { displayRangeOf } from './display-range'
import type { LocatedSpots, PlacedScan } from './spots'

/** The fields of view of one field of regard make a square with this side. */
export const SQUARE_SIDE = 3
const WIDTH = SQUARE_SIDE * FIELDS_OF_REGARD
const MAP_PIXEL_M = 3000
/** Spots lie 16 km apart at nadir. This also closes the gaps that open between their squares as those turn. */
const NADIR_REACH_M = 19_000
/** The map's black is this much warmer than its warmest spots, so that they differ from where there is none. */
const BLACK_MARGIN_SHARE = 0.2
const DARKEST_GREY = 16
const SUBJECT = `Approximate brightness temperature at ${WINDOW_WAVENUMBER} cm⁻¹`

/** How far from its centre a spot stands for the ground on a map. Spots grow and part toward the swath's edges. */
export const spotReachM = (zenithDeg: number): number => NADIR_REACH_M / Math.cos(zenithDeg * RADIANS_PER_DEGREE)

/** Where a spot lies in its scan's three rows. As in the other band images, the right of the flight is on the left. */
export function placeInScan(spot: number): { x: number; y: number } {
  const [regard, field] = [Math.floor(spot / FIELDS_OF_VIEW), spot % FIELDS_OF_VIEW]
  return { x: WIDTH - 1 - SQUARE_SIDE * regard - (field % SQUARE_SIDE), y: Math.floor(field / SQUARE_SIDE) }
}

/** The best first. None without a temperature, and no map without a position. */
export async function writeCrisPictures(
  folder: string,
  scans: PlacedScan[],
  spots: LocatedSpots,
  kelvin: Float32Array,
): Promise<CrisPicture[]> {
  if (!kelvin.some(Number.isFinite)) return []
  const height = SQUARE_SIDE * (scans[scans.length - 1].row + 1)
  const pixels = new Uint16Array(WIDTH * height)
  kelvin.forEach((value, spot) => {
    const { x, y } = placeInScan(spot % SPOTS_PER_SCAN)
    const top = SQUARE_SIDE * scans[Math.floor(spot / SPOTS_PER_SCAN)].row
    pixels[(top + y) * WIDTH + x] = Math.min(Math.round(value * STEPS_PER_KELVIN), 0xffff)
  })
  const displayRange = displayRangeOf(pixels)
  const [coldK, warmK] = displayRange.map((steps) => steps / STEPS_PER_KELVIN)
  const swath: CrisPicture = {
    path: `${CRIS_IMAGE_FOLDER}/window.png`,
    kind: 'band',
    title: `CrIS ${WINDOW_WAVENUMBER} cm⁻¹ temperature`,
    caption: `${SUBJECT}, in hundredths of a kelvin. Three rows per scan; black is missing.`,
    width: WIDTH,
    height,
    bands: [],
    displayRange,
    upsideDown: spots.northbound,
    valueScale: { unit: 'K', values: [coldK, warmK] },
  }
  await writePng(join(folder, swath.path), { width: WIDTH, channels: 1, pixels }, swath.caption)
  const map = await writeMap(folder, spots, kelvin, [warmK + BLACK_MARGIN_SHARE * (warmK - coldK), coldK])
  return map ? [map, swath] : [swath]
}

/** Each pixel shows the nearest spot that reaches it. Cold is white, as in VIIRS's infrared pictures. */
async function writeMap(
  folder: string,
  { latDeg, lonDeg, zenithDeg }: LocatedSpots,
  kelvin: Float32Array,
  [blackK, whiteK]: [number, number],
): Promise<CrisPicture | null> {
  const located = [...latDeg.keys()].filter((spot) => !Number.isNaN(latDeg[spot]))
  if (located.length === 0) return null
  const ground = located.map((spot) => normalAt(latDeg[spot], lonDeg[spot]))
  const middleScan = Math.floor(ground.length / SPOTS_PER_SCAN / 2)
  const map = PassMap.around(ground[(middleScan + 0.5) * SPOTS_PER_SCAN], ground, MAP_PIXEL_M)
  const { width, height, pixelM, leftM, topM, projection } = map.grid
  const raster = blankRaster(width, height, 3)
  const nearest = new Float32Array(width * height).fill(Infinity)
  located.forEach((spot, n) => {
    const [centreX, centreY] = map.pixelOf(ground[n]).map((edge) => edge - 0.5)
    const reach = spotReachM(zenithDeg[spot]) / pixelM
    // A spot without a temperature is drawn too, so that its neighbours do not stand in for it. NaN is stored as 0.
    const grey = clamp(Math.round((255 * (kelvin[spot] - blackK)) / (whiteK - blackK)), DARKEST_GREY, 255)
    for (let y = Math.max(Math.ceil(centreY - reach), 0); y <= Math.min(centreY + reach, height - 1); y++) {
      for (let x = Math.max(Math.ceil(centreX - reach), 0); x <= Math.min(centreX + reach, width - 1); x++) {
        const squared = (x - centreX) ** 2 + (y - centreY) ** 2
        const at = y * width + x
        if (squared > reach * reach || squared >= nearest[at]) continue
        nearest[at] = squared
        raster.pixels[3 * at] = raster.pixels[3 * at + 1] = raster.pixels[3 * at + 2] = grey
      }
    }
  })
  map.drawLines(raster)
  const path = `${CRIS_IMAGE_FOLDER}/window-map.png`
  const caption = `${SUBJECT}, from ${blackK.toFixed(1)} K in black to ${whiteK.toFixed(1)} K in white. North is up at the centre.`
  await writePng(join(folder, path), raster, caption)
  return {
    ...{ path, kind: 'map', title: `CrIS ${WINDOW_WAVENUMBER} cm⁻¹ map`, caption, width, height, bands: [] },
    valueScale: { unit: 'K', values: [blackK, whiteK] },
    grid: { latDeg: projection.latDeg, lonDeg: projection.lonDeg, leftM, topM, pixelM },
  }
}
