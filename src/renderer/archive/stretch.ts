// The linear contrast stretch that turns 16-bit counts into grey canvas pixels.

/** The values that 1% and 99% of the pixels stay under. Zero and full scale mean no data, and are left out. */
export function usualRange(counts: ArrayLike<number>): [number, number] {
  const stride = Math.ceil(counts.length / 200_000) | 1
  const sample = Uint16Array.from({ length: Math.ceil(counts.length / stride) }, (_, index) => counts[index * stride])
  const sorted = sample.filter((value) => value > 0 && value < 0xffff).sort()
  return [sorted[Math.floor(sorted.length * 0.01)] ?? 0, sorted[Math.floor(sorted.length * 0.99)] ?? 1]
}

/** Grey canvas pixels from every `step`th count, with the two ends of `range` as black and white. */
export function stretched(
  counts: ArrayLike<number>,
  width: number,
  [black, white]: [number, number],
  step: number,
): Uint8ClampedArray<ArrayBuffer> {
  const [columns, rows] = [Math.ceil(width / step), Math.ceil(counts.length / width / step)]
  const pixels = new Uint8ClampedArray(columns * rows * 4)
  const gain = 255 / (white - black || 1)
  for (let row = 0, at = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++, at += 4) {
      pixels[at] = pixels[at + 1] = pixels[at + 2] = (counts[(row * width + column) * step] - black) * gain
      pixels[at + 3] = 255
    }
  }
  return pixels
}
