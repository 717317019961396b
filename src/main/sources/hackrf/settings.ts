// Sets a HackRF's sample rate, baseband filter, frequency, gains and bias tee, in the order that libhackrf does.
import type { Device } from 'usb'
import { LINKS, perLink, type LinkId } from '../../../shared/links'
import type { Gains, GainStage } from '../../../shared/radio'
import { request } from './requests'

export const GAIN_STAGES: GainStage[] = [
  { name: 'AMP', minDb: 0, maxDb: 11, stepDb: 11 },
  { name: 'LNA', minDb: 0, maxDb: 40, stepDb: 8 },
  { name: 'VGA', minDb: 0, maxDb: 62, stepDb: 2 },
]
export const DEFAULT_GAINS: Gains = { AMP: 0, LNA: 16, VGA: 16 }

const FILTERS_HZ = [1.75, 2.5, 3.5, 5, 5.5, 6, 7, 8, 9, 10, 12, 14, 15, 20, 24, 28].map((mhz) => mhz * 1e6)
/** The baseband filter for a pass of each link, unless the operator sets one. */
export const LINK_FILTERS_HZ: Record<LinkId | 'unknown', number> = {
  ...perLink((id) => LINKS[id].hackRfFilterHz),
  unknown: 15e6,
}
const FIRST_API_WITH_TRIGGER = 0x0102

export interface HackRfSettings {
  sampleRateHz: number
  filterHz: number | null
  link: LinkId | null
  tunedHz: number
  biasTee: boolean
}

const filterWithin = (atMostHz: number): number => FILTERS_HZ.findLast((hz) => hz <= atMostHz) ?? FILTERS_HZ[0]

function setFilter(device: Device, widthHz: number): Promise<Buffer> {
  return request(device, 'filter', { value: widthHz & 0xffff, index: widthHz >>> 16 })
}

async function setGain(device: Device, name: 'lnaGain' | 'vgaGain', gainDb: number): Promise<void> {
  const [accepted] = await request(device, name, { index: gainDb })
  if (!accepted) throw new Error(`the radio refused a gain of ${gainDb} dB`)
}

export async function applyGains(device: Device, gains: Gains, biasTee = false): Promise<void> {
  await request(device, 'amplifier', { value: Number(gains.AMP > 0) })
  if (biasTee) await request(device, 'biasTee', { value: 1 })
  await setGain(device, 'vgaGain', gains.VGA)
  await setGain(device, 'lnaGain', gains.LNA)
}

/** The firmware switches the bias tee off whenever it stops, so it need only ever be switched on. */
export async function configure(device: Device, settings: HackRfSettings, gains: Gains): Promise<void> {
  const tunedHz = Math.round(settings.tunedHz)
  await request(device, 'sampleRate', { words: [settings.sampleRateHz, 1] })
  const defaultHz = filterWithin(0.75 * settings.sampleRateHz)
  const wantedHz = filterWithin(settings.filterHz ?? LINK_FILTERS_HZ[settings.link ?? 'unknown'])
  await setFilter(device, defaultHz)
  if (settings.filterHz !== null || wantedHz !== defaultHz) await setFilter(device, wantedHz)
  if (device.deviceDescriptor.bcdDevice >= FIRST_API_WITH_TRIGGER) await request(device, 'startAtOnce')
  await request(device, 'frequency', { words: [Math.floor(tunedHz / 1e6), tunedHz % 1e6] })
  await applyGains(device, gains, settings.biasTee)
}
