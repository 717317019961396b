// Reprojects a VIIRS composite onto an equal-area map centred on the pass, and draws coastlines and a graticule over
// it.
import { blankRaster, drawLines, type Raster, warp } from '../../../native/pictures'
import { STRIP_ROWS } from '../../../native/viirs'
import { coastSegments } from '../../orbit/coastlines'
import { dot, RADIANS_PER_DEGREE, type Vector } from '../../orbit/vector'
import type { Strip } from './navigation'
import { normalAt, Projection } from './projection'

const PIXEL_M = 1000
/** A map that would be larger gets coarser pixels. */
export const MAX_MAP_SIDE = 6144
const MARGIN_PIXELS = 24
/** The longest pass reaches 29° from its middle. A scan further off is of another pass. */
const REACH_COSINE = Math.cos(35 * RADIANS_PER_DEGREE)
export const GRATICULE_DEG = 5
const COAST_COLOUR = [255, 214, 92]
const GRATICULE_COLOUR = [150, 190, 225]

export interface MapGrid {
  projection: Projection
  /** The top left corner. */
  leftM: number
  topM: number
  pixelM: number
  width: number
  height: number
}

function gridAround(projection: Projection, ground: Vector[], finestM: number): MapGrid {
  let [west, east, south, north] = [Infinity, -Infinity, Infinity, -Infinity]
  for (const [x, y] of ground.map((normal) => projection.project(normal)))
    [west, east, south, north] = [Math.min(west, x), Math.max(east, x), Math.min(south, y), Math.max(north, y)]
  const fitting = Math.max(east - west, north - south) / (MAX_MAP_SIDE - 2 * MARGIN_PIXELS - 2)
  const pixelM = Math.max(finestM, Math.ceil(fitting / 50) * 50)
  const [left, top] = [Math.floor(west / pixelM) - MARGIN_PIXELS, Math.ceil(north / pixelM) + MARGIN_PIXELS]
  const width = Math.ceil(east / pixelM) + MARGIN_PIXELS - left
  const height = top - Math.floor(south / pixelM) + MARGIN_PIXELS
  return { projection, leftM: left * pixelM, topM: top * pixelM, pixelM, width, height }
}

const steps = (from: number, to: number, step: number): number[] =>
  Array.from({ length: (to - from) / step + 1 }, (_, i) => from + i * step)

/** The graticule as line segments, in the format of the coastlines. Meridians thin out toward the poles. */
function graticule(): number[] {
  const parallels = steps(GRATICULE_DEG - 90, 90 - GRATICULE_DEG, GRATICULE_DEG).map((lat) =>
    steps(-180, 179.5, 0.5).flatMap((lon) => [lon, lat, lon + 0.5, lat]),
  )
  const meridians = steps(GRATICULE_DEG - 180, 180, GRATICULE_DEG).map((lon) => {
    const end = lon % 90 === 0 ? 90 : lon % 15 === 0 ? 85 : 70
    return steps(-end, end - 0.5, 0.5).flatMap((lat) => [lon, lat, lon, lat + 0.5])
  })
  return [...parallels, ...meridians].flat()
}

export class PassMap {
  readonly grid: MapGrid
  /** With their tie points in pixels of the map. */
  readonly strips: { slot: number; ties: Float32Array }[]
  private lines: { coasts: Float32Array; graticule: Float32Array } | null = null

  /** Null if no strip has a position. */
  static of(strips: Strip[]): PassMap | null {
    const located = strips.flatMap(({ slot, footprint }) => (footprint ? [{ slot, ...footprint }] : []))
    if (located.length === 0) return null
    const centre = located[located.length >> 1].nadir
    const near = located.filter(({ nadir }) => dot(nadir, centre) > REACH_COSINE)
    return new PassMap(centre, near)
  }

  /** A map that holds these places, for an instrument that paints its own pixels. */
  static around(centre: Vector, ground: Vector[], pixelM: number): PassMap {
    return new PassMap(centre, [], ground, pixelM)
  }

  private constructor(
    centre: Vector,
    strips: { slot: number; ties: Vector[] }[],
    ground = strips.flatMap(({ ties }) => ties),
    finestM = PIXEL_M,
  ) {
    this.grid = gridAround(new Projection(centre), ground, finestM)
    this.strips = strips.map(({ slot, ties }) => ({
      slot,
      ties: new Float32Array(ties.flatMap((tie) => this.pixelOf(tie))),
    }))
  }

  get scans(): number {
    return this.strips.length
  }

  /** `swath` is in time order. */
  draw(swath: Raster): Raster {
    const map = blankRaster(this.grid.width, this.grid.height, 3)
    for (const { slot, ties } of this.strips) warp(swath, slot * STRIP_ROWS, (slot + 1) * STRIP_ROWS, ties, map)
    this.drawLines(map)
    return map
  }

  drawLines(map: Raster): void {
    this.lines ??= { coasts: this.segmentsOf(coastSegments()), graticule: this.segmentsOf(graticule()) }
    drawLines(this.lines.graticule, GRATICULE_COLOUR, 0.4, map)
    drawLines(this.lines.coasts, COAST_COLOUR, 0.85, map)
  }

  pixelOf(normal: Vector): [number, number] {
    const { projection, leftM, topM, pixelM } = this.grid
    const [x, y] = projection.project(normal)
    return [(x - leftM) / pixelM, (topM - y) / pixelM]
  }

  private segmentsOf(degrees: ArrayLike<number>): Float32Array {
    const { projection, width, height, pixelM } = this.grid
    // No corner is further from the centre than the diagonal, which rules out most of the world cheaply.
    const reachDeg = (Math.hypot(width, height) * pixelM) / 100_000
    const inside = ([x, y]: number[]): boolean => x > 0 && y > 0 && x < width && y < height
    const segments: number[] = []
    for (let at = 0; at < degrees.length; at += 4) {
      if (Math.abs(degrees[at + 1] - projection.latDeg) > reachDeg) continue
      const from = this.pixelOf(normalAt(degrees[at + 1], degrees[at]))
      const to = this.pixelOf(normalAt(degrees[at + 3], degrees[at + 2]))
      if (inside(from) || inside(to)) segments.push(from[0], from[1], to[0], to[1])
    }
    return new Float32Array(segments)
  }
}
