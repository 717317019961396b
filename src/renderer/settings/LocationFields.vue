<script setup lang="ts">
// The fields for the station's latitude, longitude and height.
import { computed, reactive } from 'vue'
import { parseAltitude, parseLatitude, parseLongitude, type ParseResult } from '../../shared/coordinates'
import type { Location } from '../../shared/orbit'
import { useStationStore } from '../state/station'
import TypedField, { type Verdict } from './TypedField.vue'

const FIELDS: { name: keyof Location; label: string; unit: string; hint: string; read(text: string): ParseResult }[] = [
  { name: 'latDeg', label: 'Latitude', unit: '°', hint: `As 43.07 or 43° 04.2' N`, read: parseLatitude },
  { name: 'lonDeg', label: 'Longitude', unit: '°', hint: 'As −89.41 or 89.41 W', read: parseLongitude },
  {
    name: 'altM',
    label: 'Height',
    unit: 'm',
    hint: 'Above sea level',
    read: (text) => parseAltitude(text.trim() || '0'),
  },
]

const store = useStationStore()
/** A location is stored whole, so the first half of a new one waits here for the second. */
const waiting = reactive<Partial<Location>>({})
const shown = computed((): Partial<Location> => store.settings.location ?? waiting)

function judge(name: keyof Location, { value, problem }: ParseResult): Verdict {
  if (problem !== undefined) return { problem }
  async function save(): Promise<void> {
    waiting[name] = value
    await store.save(({ location }) => {
      const { latDeg, lonDeg, altM = 0 }: Partial<Location> = { ...(location ?? waiting), [name]: value }
      return latDeg === undefined || lonDeg === undefined ? {} : { location: { latDeg, lonDeg, altM } }
    })
  }
  return { save }
}

const textOf = (value?: number): string => (value === undefined ? '' : String(Number(value.toFixed(6))))
</script>

<template>
  <TypedField
    v-for="{ name, read, ...words } in FIELDS"
    :key="name"
    v-bind="words"
    :stored="textOf(shown[name])"
    :judge="(text) => judge(name, read(text))"
  />
</template>
