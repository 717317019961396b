// Looks for radios off the main thread: drivers block for seconds while they probe.
import { parentPort, workerData } from 'node:worker_threads'
import type { DeviceList, RadioDevice } from '../../shared/radio'
import { messageOf } from '../system/errors'

/** Radios that are seen on the bus even when SoapySDR has no module for them. */
const SOAPY_RADIOS: Record<string, { label: string; driver: string; module: string } | undefined> = {
  '2cf0:5250': { label: 'bladeRF 2.0 micro', driver: 'bladerf', module: 'bladerf' },
  '1d50:6108': { label: 'LimeSDR-USB', driver: 'lime', module: 'lms7' },
  '2500:0020': { label: 'USRP B200 or B210', driver: 'uhd', module: 'uhd' },
}

function withoutModule(usbIds: string[], driversAtWork: string[]): RadioDevice[] {
  return usbIds.flatMap((id) => {
    const known = SOAPY_RADIOS[id]
    if (!known || driversAtWork.includes(known.driver)) return []
    return {
      source: `soapy:driver=${known.driver}`,
      label: known.label,
      driver: 'soapy',
      serial: null,
      maxSampleRateHz: null,
      links: [],
      gainStages: [],
      antennas: [],
      problem: `It is plugged in, but SoapySDR does not find it. Install its driver (on Debian and Ubuntu, soapysdr0.8-module-${known.module}, which brings its udev rule), and close any program that uses it.`,
    }
  })
}

async function list(): Promise<DeviceList> {
  const { devices, drivers }: DeviceList = { devices: [], drivers: [] }
  const usbIds: string[] = []
  const driversAtWork: string[] = []
  const through = async (name: 'hackrf' | 'soapy', look: () => Promise<string>): Promise<void> => {
    try {
      drivers.push({ name, available: true, detail: await look() })
    } catch (error) {
      drivers.push({ name, available: false, detail: messageOf(error) })
    }
  }

  await through('hackrf', async () => {
    const { listHackRfs, usbDevices, usbIdOf } = await import('./hackrf/discovery')
    usbIds.push(...usbDevices().map(usbIdOf))
    devices.push(...(await listHackRfs()))
    return 'Built in.'
  })
  await through('soapy', async () => {
    const library = new (await import('./soapy/library')).SoapyLibrary()
    const { describeRadio, findRadios } = await import('./soapy/discovery')
    // The built-in driver serves the HackRF, and counts its losses.
    const found = findRadios(library, '').filter(({ driver }) => driver !== 'hackrf')
    driversAtWork.push(...found.map(({ driver }) => driver))
    devices.push(...found.map((radio) => describeRadio(library, radio)))
    return `SoapySDR ${library.call<string>('getLibVersion')}.`
  })
  return { devices: [...devices, ...withoutModule(usbIds, driversAtWork)], drivers }
}

/** Posts a message for every USB device that comes or goes, until the main thread sends one. */
async function watch(): Promise<void> {
  const { usb } = await import('usb')
  if (usb.INIT_ERROR) return
  const tell = (): void => parentPort?.postMessage('changed')
  usb.on('attach', tell)
  usb.on('detach', tell)
  parentPort?.once('message', () => {
    usb.off('attach', tell)
    usb.off('detach', tell)
  })
}

if (workerData === 'watch') await watch()
else parentPort?.postMessage(await list())
