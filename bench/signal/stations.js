// Stations that several benchmarks share, as options of the simulator. Their figures are those of the independent
// transmitter's scenarios (stations.json).

/** The HackRF's baseband filter at 20 Msps, 15 MHz wide. */
export const HACKRF = { sampleRateHz: 20e6, filter: { edgeHz: 7.5e6 } }

export const ALL_AT_ONCE = {
  ...HACKRF,
  link: 'jpss1',
  slopeDb: -2,
  echo: { relativeDb: -16, delayNs: 130, phaseDeg: 57.3 },
  pulses: { relativeDb: 18, offsetHz: 1e6, widthSeconds: 3.5e-6, periodSeconds: 370e-6 },
  comb: { relativeDb: -20, offsetHz: 0.6e6, spacingHz: 2e6 },
  plateau: { dbcPerHz: -75, cornerHz: 100e3 },
  radioIq: { gainDb: 0.7, phaseDeg: 3 },
  dc: 0.05,
  level: 0.15,
  carrierOffsetHz: -420e3,
  dopplerRateHzPerS: 1550,
  clockOffsetPpm: 20,
}

/** Radios that cut into the signal, each with the Es/N0 at which it must give 99% of frames. */
export const NARROW = [
  { ...HACKRF, link: 'jpss2', dc: 0.05, thresholdDb: 5.6 },
  { link: 'jpss2', sampleRateHz: 20e6, filter: { edgeHz: 9e6 }, pulse: 'rrc', thresholdDb: 6 },
  { link: 'jpss2', sampleRateHz: 25e6, filter: { edgeHz: 11e6 }, thresholdDb: 2.8 },
  { link: 'jpss2', sampleRateHz: 30.72e6, filter: { edgeHz: 14e6 }, thresholdDb: 1.9 },
  { link: 'jpss1', sampleRateHz: 15.36e6, filter: { edgeHz: 7e6 }, thresholdDb: 2.6 },
]
