// Types and wrappers for the addon's whole-picture kernels: scaling, warping, lines, and the PNG and TIFF predictors.
// viirs/raster.h and viirs/differences.h describe them; each throws if a length is wrong.
import { addon } from './load'

/** Eight bits a sample, row after row. */
export interface Raster {
  width: number
  height: number
  channels: 1 | 3
  pixels: Uint8Array
}

/** A quantity at each pixel, with NaN for "no data". */
export interface ValueRaster {
  width: number
  height: number
  pixels: Float32Array
}

type Spread<Pixels = Uint8Array> = [pixels: Pixels, width: number, channels: number]
type Differences<Samples> = (samples: Samples, width: number, channels: number, tag: number, out: Uint8Array) => void

interface PictureKernels {
  shrink(...call: [...Spread, ...Spread]): void
  turnOver(...picture: Spread): void
  warp(...call: [...Spread, top: number, bottom: number, ties: Float32Array, ...Spread]): void
  warpValues(...call: [...Spread<Float32Array>, ties: Float32Array, ...Spread<Float32Array>]): void
  floatDifferences(values: Float32Array, width: number, out: Uint8Array): void
  drawLines(segments: Float32Array, colour: Uint8Array, opacity: number, ...map: Spread): void
  rowDifferences8: Differences<Uint8Array>
  rowDifferences16: Differences<Uint16Array>
  adler32(bytes: Uint8Array, previous: number): number
}

const { pictures: kernels } = addon as { pictures: PictureKernels }
const spread = ({ pixels, width, channels }: Raster): Spread => [pixels, width, channels]

export const { adler32 } = kernels

export function blankRaster(width: number, height: number, channels: 1 | 3): Raster {
  return { width, height, channels, pixels: new Uint8Array(width * height * channels) }
}

/** A smaller copy, always RGB. */
export function shrunk(picture: Raster, width: number, height: number): Raster {
  const small = blankRaster(width, height, 3)
  kernels.shrink(...spread(picture), ...spread(small))
  return small
}

export function turnOver(picture: Raster): void {
  kernels.turnOver(...spread(picture))
}

export function warp(swath: Raster, top: number, bottom: number, ties: Float32Array, map: Raster): void {
  kernels.warp(...spread(swath), top, bottom, ties, ...spread(map))
}

export function warpValues(strip: ValueRaster, ties: Float32Array, map: ValueRaster): void {
  kernels.warpValues(strip.pixels, strip.width, 1, ties, map.pixels, map.width, 1)
}

/** Whole rows of floats as a TIFF file wants them before deflation. */
export function floatDifferences(values: Float32Array, width: number): Uint8Array {
  const out = Buffer.allocUnsafe(values.byteLength)
  kernels.floatDifferences(values, width, out)
  return out
}

export function drawLines(segments: Float32Array, colour: number[], opacity: number, map: Raster): void {
  kernels.drawLines(segments, Uint8Array.from(colour), opacity, ...spread(map))
}

/** Whole rows as a PNG or a TIFF file wants them before deflation. They go into `spare` if it has their length. */
export function rowDifferences(
  samples: Uint8Array | Uint16Array,
  { width, channels }: { width: number; channels: number },
  format: 'png' | 'tiff',
  spare: Uint8Array | null = null,
): Uint8Array {
  const tagBytes = format === 'png' ? 1 : 0
  const bytes = samples.byteLength + Math.floor(samples.length / (width * channels)) * tagBytes
  const out = spare?.length === bytes ? spare : Buffer.allocUnsafe(bytes)
  if (samples instanceof Uint16Array) kernels.rowDifferences16(samples, width, channels, tagBytes, out)
  else kernels.rowDifferences8(samples, width, channels, tagBytes, out)
  return out
}
