// The radio module for the HackRF: lists these radios, and opens and tunes one over USB.
import type { Device } from 'usb'
import type { Gains } from '../../../shared/radio'
import { parseSourceAddress } from '../../../shared/source-address'
import { HACKRF_MAX_SAMPLE_RATE_HZ } from '../../../shared/tuning'
import { InputError, messageOf } from '../../system/errors'
import type { Driver, Note } from '../driver'
import { startingGains } from '../gain'
import { DEFAULT_SOURCE_INFO } from '../default-info'
import { checkedTuning, checkSampleRate } from '../radio-checks'
import { RadioDriver, type RadioConnection } from '../radio-driver'
import type { RadioModule } from '../radio-modules'
import type { LiveSpec } from '../source'
import { HackRfConnection } from './connection'
import { HACKRF_PRO_BOARD, listHackRfs, openHackRf, release } from './discovery'
import { configure, DEFAULT_GAINS, GAIN_STAGES } from './settings'

const TUNING_RANGE = { minimum: 1e6, maximum: 7250e6 }

async function open({ radio, converter, link }: LiveSpec, note: Note): Promise<Driver> {
  const address = parseSourceAddress(radio.source)
  const { device, label, serial, board } = await openHackRf(address && 'serial' in address ? address.serial : null)
  const sampleRateHz = Math.round(radio.sampleRateHz ?? HACKRF_MAX_SAMPLE_RATE_HZ)
  // Its firmware accepts the request for a filter, and ignores it.
  if (board === HACKRF_PRO_BOARD && radio.filterHz !== null)
    note(
      'warning',
      `${label} takes its filter's width from the sample rate, so the filter setting (--filter) has no effect.`,
    )

  const connect = async (claimed: Device, gains: Gains): Promise<RadioConnection> => {
    try {
      checkSampleRate(label, sampleRateHz, HACKRF_MAX_SAMPLE_RATE_HZ, link)
      const { tunedHz } = checkedTuning(label, converter, [TUNING_RANGE])
      await configure(claimed, { ...radio, sampleRateHz, tunedHz, link }, gains)
      return new HackRfConnection(claimed)
    } catch (error) {
      await release(claimed)
      if (error instanceof InputError) throw error
      const hint = radio.biasTee ? 'Switch the bias tee off if this board has none' : 'Plug it in again'
      throw new InputError(`${label} did not take its settings (${messageOf(error)}). ${hint}.`)
    }
  }

  const gains = startingGains(GAIN_STAGES, DEFAULT_GAINS, radio.gains, note)
  return new RadioDriver(
    {
      connection: await connect(device, gains),
      reconnect: async (now) => connect((await openHackRf(serial)).device, now),
      gains,
      sampleRateHz,
      info: {
        ...DEFAULT_SOURCE_INFO,
        ...checkedTuning(label, converter, [TUNING_RANGE]),
        kind: 'hackrf',
        label,
        stream: { format: 'cs8', sampleRateHz },
        gainStages: GAIN_STAGES,
      },
    },
    note,
  )
}

export const radioModule: RadioModule = {
  list: async () => ({ devices: await listHackRfs(), detail: 'Built in.' }),
  open,
}
