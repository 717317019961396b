// The colour map of the waterfall, the constellation and the sky map.

type Rgb = readonly [number, number, number]

/** Dark to bright without a dip, so that it also reads in grey and to the colour-blind. */
const STOPS: Rgb[] = [
  [7, 11, 20],
  [20, 40, 92],
  [28, 96, 160],
  [46, 164, 178],
  [150, 218, 150],
  [253, 244, 176],
]

function colourAt(fraction: number): number[] {
  const place = Math.min(Math.max(fraction, 0), 1) * (STOPS.length - 1)
  const below = Math.min(Math.floor(place), STOPS.length - 2)
  return STOPS[below].map((value, channel) => Math.round(value + (STOPS[below + 1][channel] - value) * (place - below)))
}

export const scaleColour = (fraction: number): string => `rgb(${colourAt(fraction).join(' ')})`

/** 256 steps of the scale as canvas pixels. */
export const SCALE_PIXELS = new Uint32Array(
  Uint8Array.from({ length: 1024 }, (_, index) => colourAt((index >> 2) / 255)[index & 3] ?? 255).buffer,
)
