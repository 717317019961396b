// A measurement on the Sun in words, the same in the terminal and in the console.
import type { Estimate, SunMeasurement } from './commissioning'

/** Such as "21.0 ± 0.2 dB/K". An uncertainty is never shown as zero. */
export function estimateText({ value, uncertainty }: Estimate, decimals: number, unit = ''): string {
  const shown = Number(value.toFixed(decimals)).toFixed(decimals).replace('-', '−')
  return `${shown} ± ${Math.max(uncertainty, 10 ** -decimals).toFixed(decimals)}${unit}`
}

export function measurementFacts(measurement: SunMeasurement): { label: string; value: string }[] {
  const { yFactorDb, gOverTDbK, beamwidthDeg, offsets, fluxSfu, fluxAssumed, sun } = measurement
  const pointing = offsets && [
    { label: 'Azimuth offset', value: estimateText(offsets.azimuthDeg, 2, '°') },
    { label: 'Elevation offset', value: estimateText(offsets.elevationDeg, 2, '°') },
  ]
  return [
    { label: 'G/T', value: estimateText(gOverTDbK, 1, ' dB/K') },
    { label: 'Y factor', value: estimateText(yFactorDb, 2, ' dB') },
    { label: 'Beamwidth', value: estimateText(beamwidthDeg, 2, offsets ? '°' : '°, assumed') },
    ...(pointing ?? []),
    { label: 'Solar flux', value: estimateText(fluxSfu, 0, fluxAssumed ? ' sfu, assumed' : ' sfu') },
    { label: 'Sun', value: `azimuth ${sun.azimuthDeg.toFixed(1)}°, elevation ${sun.elevationDeg.toFixed(1)}°` },
  ]
}
