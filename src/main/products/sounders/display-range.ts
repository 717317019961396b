// Chooses the black and the white of a sounder's 16-bit picture.

/** The range of values without the lowest and highest 1%. Zero means no data. */
export function displayRangeOf(pixels: Uint16Array): [number, number] {
  const values = pixels.filter((value) => value > 0).sort()
  const margin = Math.floor(values.length / 100)
  const low = values[margin] ?? 0
  return [low, Math.max(values[values.length - 1 - margin] ?? 0, low + 1)]
}
