// Round tick values for an axis.

/** The smallest of 1, 2 or 5 times a power of ten that cuts a span into at most so many parts. */
export function roundStep(span: number, parts: number): number {
  const rough = span / Math.max(parts, 1)
  const power = 10 ** Math.floor(Math.log10(rough))
  return power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10)
}

export function ticksBetween(low: number, high: number, parts: number): number[] {
  if (!(high > low)) return []
  const step = roundStep(high - low, parts)
  const first = Math.ceil(low / step)
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, index) => (first + index) * step)
}
