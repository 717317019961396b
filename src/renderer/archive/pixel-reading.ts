// Follows the viewer's cursor with readings from the station, and words them.
import { type Ref, ref, watch } from 'vue'
import { formatPlace } from '../../shared/coordinates'
import type { ViirsUnit } from '../../shared/imagery'
import type { PixelReading, Place } from '../../shared/readings'
import { station } from '../state/connection'
import { messageOf } from '../state/toasts'
import { fixed } from '../text/quantities'

export interface Pixel {
  x: number
  y: number
}

export const valueText = (value: number, unit: ViirsUnit): string => fixed(value, unit === 'counts' ? 0 : 1, ` ${unit}`)

/** Two decimals are a kilometre, and no position here is better. */
export const placeText = (place: Place | null): string => (place ? formatPlace(place, 2) : 'Position unknown')

function readingText(reading: PixelReading | null): string {
  if (!reading) return 'Nothing was measured here.'
  const values = reading.values.map(
    ({ name, value, unit }) => `${name}: ${value === null ? 'no value' : valueText(value, unit)}`,
  )
  return [placeText(reading.place), ...values].join(' · ')
}

/** The text for the pixel wanted; null for none. One question is out at a time, so a fast cursor builds no backlog. */
export function usePixelReading(
  passId: () => string,
  wanted: Ref<(Pixel & { path: string }) | null>,
): Ref<string | null> {
  const text = ref<string | null>(null)
  let asking: typeof wanted.value = null
  watch(wanted, async () => {
    if (!wanted.value) text.value = null
    if (asking) return
    while (wanted.value && wanted.value !== asking) {
      const pixel = (asking = wanted.value)
      const answer = await station().readPixel(passId(), pixel).then(readingText, messageOf)
      if (wanted.value?.path === pixel.path) text.value = answer
    }
    asking = null
  })
  return text
}
