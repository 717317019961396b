// Automatic scaling of the spectrum's level axis.

export interface LevelRange {
  lowDb: number
  highDb: number
}

/** The floor is a low percentile and the top a high one, so neither a filter's skirts nor one tone sets the scale. */
export function occupiedRange(spectrumDb: Float32Array): LevelRange | null {
  const sorted = spectrumDb.filter(Number.isFinite).sort()
  if (sorted.length === 0) return null
  return { lowDb: sorted[Math.floor(sorted.length * 0.04)], highDb: sorted[Math.floor(sorted.length * 0.99)] }
}

/** Keeps the axis where it is for as long as the trace fits it, because a moving scale hides a rising signal. */
export function steadyAxis(axis: LevelRange, trace: LevelRange): LevelRange {
  const lowDb = Math.floor((trace.lowDb - 3) / 5) * 5
  const highDb = Math.max(Math.ceil((trace.highDb + 4) / 5) * 5, lowDb + 20)
  const fits = trace.lowDb > axis.lowDb + 1 && trace.highDb < axis.highDb - 2
  return fits && axis.highDb - axis.lowDb <= highDb - lowDb + 10 ? axis : { lowDb, highDb }
}
