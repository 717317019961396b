// A bitmap of land and sea, rasterized from the coastlines, for the scenes that the simulated instruments see.
import { coastSegments } from '../orbit/coastlines'
import { clamp, signedDegrees } from '../orbit/vector'

/** This many rows give cells of 2.4 km, and a mask of 16 MB. */
export const LAND_ROWS = 8192
const COLUMNS = 2 * LAND_ROWS
const ROW_WORDS = COLUMNS / 32
const CELLS_PER_DEGREE = LAND_ROWS / 180

let mask: Uint32Array | null = null

/** A bit per cell, set on land, lowest bit first, from the North Pole and 180° W. */
export function landMask(): Uint32Array {
  return (mask ??= rasterize(coastSegments()))
}

/** The North Pole is sea, so land is wherever the way south from it has crossed an odd number of coasts. */
function rasterize(coast: Float32Array): Uint32Array {
  const words = new Uint32Array(LAND_ROWS * ROW_WORDS)
  for (let at = 0; at < coast.length; at += 4) {
    const [west, east] = signedDegrees(coast[at + 2] - coast[at]) > 0 ? [at, at + 2] : [at + 2, at]
    const from = (coast[west] + 180) * CELLS_PER_DEGREE - 0.5
    let to = (coast[east] + 180) * CELLS_PER_DEGREE - 0.5
    if (to < from) to += COLUMNS
    for (let column = Math.ceil(from); column < to; column++) {
      const latitude = coast[west + 1] + ((coast[east + 1] - coast[west + 1]) * (column - from)) / (to - from)
      const row = clamp(Math.round((90 - latitude) * CELLS_PER_DEGREE), 0, LAND_ROWS - 1)
      words[row * ROW_WORDS + ((column % COLUMNS) >> 5)] ^= 1 << column
    }
  }
  for (let at = ROW_WORDS; at < words.length; at++) words[at] ^= words[at - ROW_WORDS]
  return words
}
