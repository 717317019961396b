// Small operations on power spectra: decibels, sums, quantiles, peak removal and peak finding.

export const toDb = (ratio: number): number => 10 * Math.log10(Math.max(ratio, 1e-20))
export const fromDb = (decibels: number): number => 10 ** (decibels / 10)
export const rounded = (value: number, digits: number): number => Math.round(value * 10 ** digits) / 10 ** digits + 0

/** Bins from `from` up to, and without, `to`. */
export interface Bins {
  from: number
  to: number
}

export function sum(values: ArrayLike<number>, from = 0, to = values.length): number {
  let total = 0
  for (let k = from; k < to; k++) total += values[k]
  return total
}

/** The value that this share of the others lies below. */
export function quantile(values: ArrayLike<number>, share: number): number {
  return Float64Array.from(values).sort()[Math.floor(share * (values.length - 1))]
}

/** The least of `sign * value` within `reach` bins, around the circle. The queue holds the candidates, rising. */
function slidingExtreme(values: Float64Array, reach: number, sign: 1 | -1): Float64Array {
  const count = values.length
  const extremes = new Float64Array(count)
  const [queue, places] = [new Float64Array(count + 2 * reach), new Int32Array(count + 2 * reach)]
  for (let place = -reach, head = 0, tail = 0; place < count + reach; place++) {
    const value = sign * values[(place + count) % count]
    while (tail > head && queue[tail - 1] >= value) tail--
    queue[tail] = value
    places[tail++] = place
    if (places[head] < place - 2 * reach) head++
    if (place >= reach) extremes[place - reach] = sign * queue[head]
  }
  return extremes
}

/** Morphological opening: the spectrum without its peaks narrower than `width` bins. Slopes and steps stay. */
export function withoutPeaks(spectrum: Float64Array, width: number): Float64Array {
  const reach = Math.min(Math.round((width - 1) / 2), spectrum.length >> 1)
  return slidingExtreme(slidingExtreme(spectrum, reach, 1), reach, -1)
}

/** The stretches in which `values` exceeds `floor` by the ratio `edge`, and somewhere by the ratio `peak`. */
export function stretchesAbove(values: Float64Array, floor: Float64Array, edge: number, peak: number): Bins[] {
  const found: Bins[] = []
  for (let from = 0; from < values.length; from++) {
    let to = from
    let peaked = false
    for (; to < values.length && values[to] > edge * floor[to]; to++) peaked ||= values[to] > peak * floor[to]
    if (peaked) found.push({ from, to })
    from = to
  }
  return found
}

/** What stands above a floor: its power, its centre of gravity and its width, the last two in bins. */
export function excessIn(
  values: Float64Array,
  floor: Float64Array,
  { from, to }: Bins,
): { power: number; centre: number; width: number } {
  let [power, moment, squares] = [0, 0, 0]
  for (let k = from; k < to; k++) {
    const excess = Math.max(0, values[k] - floor[k])
    power += excess
    moment += k * excess
    squares += excess * excess
  }
  // The width of the flat band that has the same power and the same sum of squares.
  return { power, centre: moment / power, width: power ** 2 / squares }
}
