// The world's coastlines: Natural Earth at 1:10 million, from the world-atlas package.
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { mesh } from 'topojson-client'

/** Closed lines of [longitude, latitude] in degrees. Some cross the date line, and one circles the South Pole. */
export function readCoastlines(): number[][][] {
  const path = createRequire(import.meta.url).resolve('world-atlas/land-10m.json')
  return mesh(JSON.parse(readFileSync(path, 'utf8'))).coordinates
}
