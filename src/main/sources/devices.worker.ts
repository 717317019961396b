// Looks for radios off the main thread: drivers block for seconds while they probe.
import { parentPort, workerData } from 'node:worker_threads'
import type { DeviceList } from '../../shared/radio'
import { RADIO_KIND_IDS } from '../../shared/radio-kinds'
import { messageOf } from '../system/errors'
import { loadRadioModule } from './radio-modules'
import { withoutModule } from './soapy/missing-modules'

/** Empty where USB cannot be read. The HackRF driver's line in the list then says why. */
async function usbIds(): Promise<string[]> {
  try {
    const { usbDevices, usbIdOf } = await import('./hackrf/discovery')
    return usbDevices().map(usbIdOf)
  } catch {
    return []
  }
}

async function list(): Promise<DeviceList> {
  const { devices, drivers }: DeviceList = { devices: [], drivers: [] }
  const onBus = await usbIds()
  for (const name of RADIO_KIND_IDS) {
    try {
      const listing = await (await loadRadioModule(name)).list()
      devices.push(...listing.devices)
      drivers.push({ name, available: true, detail: listing.detail })
    } catch (error) {
      drivers.push({ name, available: false, detail: messageOf(error) })
    }
  }
  return { devices: [...devices, ...withoutModule(onBus, devices)], drivers }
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
