// Planck's law by wavenumber. Wavenumbers are in cm⁻¹, and radiances in mW/(m² sr cm⁻¹).

/** The first and second radiation constants, 2hc² and hc/k, in these units. */
export const RADIATION_C1 = 1.191042972e-5
export const RADIATION_C2 = 1.4387769

export function planckRadiance(wavenumber: number, kelvin: number): number {
  return (RADIATION_C1 * wavenumber * wavenumber * wavenumber) / (Math.exp((RADIATION_C2 * wavenumber) / kelvin) - 1)
}

/** NaN for a radiance that is not above zero, as noise makes some of a cold scene's. */
export function brightnessKelvin(wavenumber: number, radiance: number): number {
  return radiance > 0 ? (RADIATION_C2 * wavenumber) / Math.log1p((RADIATION_C1 * wavenumber ** 3) / radiance) : NaN
}
