// Lists the radios that are plugged in, and watches USB for changes. The probing itself is in devices.worker.ts.
import type { DeviceList } from '../../shared/radio'
import { startWorker, workerEnded } from '../system/workers'
import { keepDriverLibraries } from './driver-libraries'

/** A radio needs a moment after it is plugged in before udev has let it be opened. */
const SETTLE_MS = 500

/** Every radio that is plugged in, with what stops it from working. Each is opened for a moment. */
export async function listDevices(): Promise<DeviceList> {
  keepDriverLibraries()
  const worker = startWorker('devices', 'list')
  let list: DeviceList = { devices: [], drivers: [] }
  worker.once('message', (found: DeviceList) => (list = found))
  await workerEnded(worker)
  return list
}

/** Calls back when a USB device has come or gone. The function returned ends the watch. */
export function watchDevices(onChange: () => void): () => Promise<void> {
  keepDriverLibraries()
  const worker = startWorker('devices', 'watch')
  // Where USB cannot be watched, the list says why.
  const ended = workerEnded(worker).catch(() => {})
  let settling: NodeJS.Timeout | undefined
  worker.on('message', () => {
    clearTimeout(settling)
    settling = setTimeout(onChange, SETTLE_MS)
  })
  return async () => {
    worker.postMessage('stop')
    await ended
    clearTimeout(settling)
  }
}
