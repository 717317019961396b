// Sunlight scattered by the air's molecules: one scattering in a flat atmosphere, over ground at sea level. Angles are
// given by their cosines.

/** Of the whole atmosphere at 1013 hPa (Hansen and Travis, 1974). */
export function rayleighDepth(wavelengthUm: number): number {
  const inverse = wavelengthUm ** -2
  return 0.008_569 * inverse ** 2 * (1 + 0.0113 * inverse + 0.000_13 * inverse ** 2)
}

/** The reflectance of the air alone. `scattering` is for the angle between the sun and the spacecraft. */
export function rayleighReflectance(depth: number, sun: number, view: number, scattering: number): number {
  const phase = 0.75 * (1 + scattering * scattering)
  return (phase * -Math.expm1(-depth * (1 / sun + 1 / view))) / (4 * (sun + view))
}

/** The share of the ground's light that is left after the way down and up. Half of what is scattered goes on. */
export function rayleighTransmittance(depth: number, sun: number, view: number): number {
  return 1 / ((1 + depth / (2 * sun)) * (1 + depth / (2 * view)))
}
