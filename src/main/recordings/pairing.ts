// Tells whether each Q is paired with the I of the next sample, as in a file that was cut in the middle of a sample.

/** In standard errors. */
const SIGNIFICANT = 4
/** The correlation of I and Q that a radio's phase imbalance of 6 degrees gives. */
const MOST_IMBALANCE = 0.1

/**
 * A signal whose carrier turns is circular: at one instant, E[IQ] = 0 and E[I²Q²] = E[I⁴] / 3. A sample apart the first
 * fails if the signal is off centre, and the second because QPSK is not Gaussian. True if either fails as the values
 * are paired, and holds between each Q and the I after it. White noise gives false.
 */
export function looksMispaired(values: Float32Array): boolean {
  const count = (values.length >> 1) - 1
  let meanI = 0
  let meanQ = 0
  for (let at = 0; at < 2 * count; at += 2) {
    meanI += values[at] / count
    meanQ += values[at + 1] / count
  }
  let power = 0
  let fourth = 0
  let pairedProduct = 0
  let shiftedProduct = 0
  let pairedSquares = 0
  let shiftedSquares = 0
  for (let at = 0; at < 2 * count; at += 2) {
    const i = values[at] - meanI
    const q = values[at + 1] - meanQ
    const paired = i * q
    const shifted = (values[at + 2] - meanI) * q
    power += (i * i + q * q) / 2
    fourth += (i * i * i * i + q * q * q * q) / 6
    pairedProduct += paired
    shiftedProduct += shifted
    pairedSquares += paired * paired
    shiftedSquares += shifted * shifted
  }
  // In Gaussian noise the standard errors are 1 and about 2 over √count, in units of the power and of its square.
  const margin = SIGNIFICANT / Math.sqrt(count)
  const correlation = Math.abs(pairedProduct)
  if (correlation > (MOST_IMBALANCE + margin / 2) * power && Math.abs(shiftedProduct) < correlation / 3) return true
  const excess = pairedSquares - fourth
  return excess > (2 * margin * power * power) / count && Math.abs(shiftedSquares - fourth) < excess / 2
}
