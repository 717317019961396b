// Finds HackRFs on the USB buses, and says what stops one from working.
import { setTimeout as sleep } from 'node:timers/promises'
import { promisify } from 'node:util'
import { usb, type Device } from 'usb'
import { packagePath } from '../../../native/root'
import type { RadioDevice } from '../../../shared/radio'
import { HACKRF_MAX_SAMPLE_RATE_HZ, linksWithin } from '../../../shared/tuning'
import { InputError, messageOf } from '../../system/errors'
import { noUsbAdvice } from '../system-advice'
import { request } from './requests'
import { DEFAULT_GAINS, GAIN_STAGES } from './settings'

export const SAMPLE_ENDPOINT = 0x81
const HIGH_SPEED_PACKET_BYTES = 512
const CLAIM_TRIES = 5
const CLAIM_RETRY_MS = 100
const RADIO_IDS = ['1d50:6089', '1d50:604b', '1d50:cc15']
const BOOT_LOADER_ID = '1fc9:000c'
export const HACKRF_PRO_BOARD = 5
const BOARDS: Record<number, string> = {
  1: 'HackRF Jawbreaker',
  2: 'HackRF One',
  3: 'rad1o',
  4: 'HackRF One',
  [HACKRF_PRO_BOARD]: 'HackRF Pro',
}

export interface Probe {
  label: string
  serial: string | null
  board: number | null
  /** Open and claimed, unless there is a problem. */
  device: Device | null
  problem: string | null
}

export function usbIdOf({ deviceDescriptor: { idVendor, idProduct } }: Device): string {
  return [idVendor, idProduct].map((id) => id.toString(16).padStart(4, '0')).join(':')
}

export function usbDevices(): Device[] {
  if (usb.INIT_ERROR) throw new InputError(`This system gives no access to USB. ${noUsbAdvice()}`)
  return usb.getDeviceList()
}

const hackRfs = (): Device[] =>
  usbDevices().filter((device) => [...RADIO_IDS, BOOT_LOADER_ID].includes(usbIdOf(device)))

function explain(error: unknown): string {
  const cause = messageOf(error)
  if (cause === 'LIBUSB_ERROR_ACCESS' && process.platform === 'linux')
    return (
      `You may not open it, because a udev rule is missing. Copy ${packagePath('resources/60-hrd-station.rules')} to ` +
      '/etc/udev/rules.d, join the group plugdev, log in again and plug the radio in again.'
    )
  if (cause === 'LIBUSB_ERROR_BUSY' || cause === 'LIBUSB_ERROR_ACCESS')
    return 'It is in use. Stop the pass, or close the program that has it.'
  if (cause === 'LIBUSB_ERROR_NOT_SUPPORTED' && process.platform === 'win32')
    return 'It has no WinUSB driver. Install one for it with Zadig.'
  return `It does not answer (${cause}). Unplug it and plug it in again.`
}

async function claim(device: Device): Promise<void> {
  if (!device.interfaces?.length) await promisify(device.setConfiguration.bind(device))(1)
  const radio = device.interface(0)
  if (process.platform === 'linux' && radio.isKernelDriverActive()) radio.detachKernelDriver()
  // Listing the radios claims each for a moment, so a busy radio is tried again before a pass is given up.
  for (let tries = 1; ; tries++) {
    try {
      return radio.claim()
    } catch (error) {
      if (messageOf(error) !== 'LIBUSB_ERROR_BUSY' || tries === CLAIM_TRIES) throw error
      await sleep(CLAIM_RETRY_MS)
    }
  }
}

/** Releases and closes a device in any state; it may have been unplugged. */
export async function release(device: Device): Promise<void> {
  await device.interfaces?.[0]?.releaseAsync().catch(() => {})
  try {
    device.close()
  } catch {
    // A transfer that never came back keeps it open until the worker ends.
  }
}

async function probe(device: Device): Promise<Probe> {
  const found: Probe = { label: 'HackRF', serial: null, board: null, device: null, problem: null }
  if (usbIdOf(device) === BOOT_LOADER_ID)
    return { ...found, problem: 'It is in its boot loader. Plug it in again without holding the DFU button.' }
  try {
    device.open()
    const [board] = await request(device, 'boardId')
    const identity = await request(device, 'serial')
    found.board = board
    found.serial = [8, 12, 16, 20].map((at) => identity.readUInt32LE(at).toString(16).padStart(8, '0')).join('')
    found.label = `${BOARDS[board] ?? 'HackRF'} ${found.serial.slice(-8)}`
    await claim(device)
    if (device.interface(0).endpoint(SAMPLE_ENDPOINT)?.descriptor.wMaxPacketSize === HIGH_SPEED_PACKET_BYTES)
      return { ...found, device }
    found.problem = 'It is connected at USB 1.1 speed. Try another cable and port, without a hub.'
  } catch (error) {
    found.problem = explain(error)
  }
  await release(device)
  return found
}

/** Opens and claims the first working HackRF whose serial number ends in `serial`. */
export async function openHackRf(
  serial: string | null,
): Promise<{ device: Device } & Pick<Probe, 'label' | 'serial' | 'board'>> {
  let refusal: string | null = null
  for (const candidate of hackRfs()) {
    const { device, problem, ...identity } = await probe(candidate)
    const wanted = serial === null || identity.serial === null || identity.serial.endsWith(serial)
    if (wanted && device) return { device, ...identity }
    if (wanted) refusal ??= `${identity.label} cannot be used. ${problem}`
    if (device) await release(device)
  }
  const which = serial === null ? '' : ` with a serial number ending in ${serial}`
  throw new InputError(refusal ?? `No HackRF${which} is plugged in. "hrd devices" lists the radios that are.`)
}

export async function listHackRfs(): Promise<RadioDevice[]> {
  const radios: RadioDevice[] = []
  for (const candidate of hackRfs()) {
    const { device, label, serial, problem } = await probe(candidate)
    if (device) await release(device)
    radios.push({
      source: serial === null ? 'hackrf' : `hackrf:${serial.slice(-16)}`,
      label,
      driver: 'hackrf',
      serial,
      maxSampleRateHz: HACKRF_MAX_SAMPLE_RATE_HZ,
      links: linksWithin(HACKRF_MAX_SAMPLE_RATE_HZ),
      gainStages: GAIN_STAGES,
      defaultGains: DEFAULT_GAINS,
      antennas: [],
      problem,
    })
  }
  return radios
}
