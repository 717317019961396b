// Tells which radios are on the USB bus but unknown to SoapySDR, and which of its modules each needs.
import type { RadioDevice } from '../../../shared/radio'
import { accessAdvice, soapyPackages } from '../system-advice'

/** Radios that are seen on the bus even when SoapySDR has no module for them. */
const SOAPY_RADIOS: Record<string, { label: string; driver: string; module: string } | undefined> = {
  '2cf0:5250': { label: 'bladeRF 2.0 micro', driver: 'bladerf', module: 'bladerf' },
  '1d50:6108': { label: 'LimeSDR-USB', driver: 'lime', module: 'lms7' },
  '2500:0020': { label: 'USRP B200 or B210', driver: 'uhd', module: 'uhd' },
}

/** `found` are the radios that the drivers have listed. */
export function withoutModule(usbIds: string[], found: RadioDevice[]): RadioDevice[] {
  return usbIds.flatMap((id) => {
    const known = SOAPY_RADIOS[id]
    if (!known) return []
    const source = `soapy:driver=${known.driver}`
    if (found.some((device) => device.source.split(',')[0] === source)) return []
    return {
      source,
      label: known.label,
      driver: 'soapy',
      serial: null,
      maxSampleRateHz: null,
      links: [],
      gainStages: [],
      antennas: [],
      problem: `It is plugged in, but SoapySDR does not find it. It needs its module: ${soapyPackages([known.module])}. ${accessAdvice()}`,
    }
  })
}
