// The table of the kinds of radio that the station drives itself. The code of each is `main/sources/KIND/radio.ts`; see
// docs/extending.md.
import type { SampleFormat } from './formats'

export const HACKRF_MAX_SAMPLE_RATE_HZ = 20e6

interface RadioKindRow {
  /** One radio of this kind, for messages. */
  label: string
  /** Its line in the list of drivers. */
  driverLabel: string
  /** What picks one radio in a source address: the end of a hexadecimal serial number, or `key=value` arguments. */
  selector: 'serial' | 'args'
  /** Its widest sample format, by which the disk space for a recording is estimated. */
  format: SampleFormat
  /** The rate asked for where the settings give none. Null takes the link's usual rate. */
  defaultSampleRateHz: number | null
}

/** The key is the first word of the source address. Radios are listed in this order. */
export const RADIO_KINDS = {
  hackrf: {
    label: 'HackRF',
    driverLabel: 'HackRF driver',
    selector: 'serial',
    format: 'cs8',
    defaultSampleRateHz: HACKRF_MAX_SAMPLE_RATE_HZ,
  },
  soapy: {
    label: 'SoapySDR radio',
    driverLabel: 'Other radios',
    selector: 'args',
    format: 'cs16',
    defaultSampleRateHz: null,
  },
} satisfies Record<string, RadioKindRow>

export type RadioKind = keyof typeof RADIO_KINDS
export const RADIO_KIND_IDS: readonly RadioKind[] = Object.keys(RADIO_KINDS) as RadioKind[]

export const isRadioKind = (kind: string | undefined): kind is RadioKind => RADIO_KIND_IDS.some((id) => id === kind)
