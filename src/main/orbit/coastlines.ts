// The world's coastlines: Natural Earth at 1:10 million, from the world-atlas package.
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { transform } from 'topojson-client'

interface Atlas {
  arcs: number[][][]
  transform: { scale: [number, number]; translate: [number, number] }
}

let segments: Float32Array | null = null

/** Longitude and latitude, in degrees, of both ends of each short piece of coast. A piece may cross the date line. */
export function coastSegments(): Float32Array {
  return (segments ??= readSegments())
}

function readSegments(): Float32Array {
  const path = createRequire(import.meta.url).resolve('world-atlas/land-10m.json')
  const atlas: Atlas = JSON.parse(readFileSync(path, 'utf8'))
  const place = transform(atlas.transform)
  const onDateLine = ([lonDeg]: number[]): boolean => Math.abs(lonDeg) > 179.999
  const ends: number[] = []
  for (const arc of atlas.arcs) {
    let from = place(arc[0], false)
    for (let i = 1; i < arc.length; i++) {
      const to = place(arc[i], true)
      // The atlas cuts land in two at the date line, and the cut is no coast.
      if (!onDateLine(from) || !onDateLine(to)) ends.push(from[0], from[1], to[0], to[1])
      from = to
    }
  }
  return new Float32Array(ends)
}
