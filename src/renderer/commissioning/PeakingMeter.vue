<script setup lang="ts">
// A meter to turn a dish by, readable from two metres: the level with peak hold and a tone, and the wanted angles.
import { RotateCcw, Volume2, VolumeX } from '@lucide/vue'
import { computed, ref, watch } from 'vue'
import type { Pointing } from '../../shared/rotator'
import { usePeakingTone } from '../pass/peaking-tone'
import { degrees, fixed } from '../text/quantities'
import UiButton from '../ui/UiButton.vue'

const props = defineProps<{
  caption: string
  levelDb: number | null
  /** What to show while there is no level. */
  absence: string
  target: string
  wanted: Pointing | null
  /** The tone sounds only while this holds. */
  active: boolean
}>()
const SPAN_DB = 20

const toneWanted = ref(false)
const peakDb = ref<number | null>(null)
const levelDb = computed(() => props.levelDb)
watch(levelDb, (now) => now !== null && (peakDb.value = Math.max(peakDb.value ?? now, now)), { immediate: true })
usePeakingTone(
  computed(() => toneWanted.value && props.active),
  levelDb,
)
const across = (valueDb: number): string => `${100 * Math.min(Math.max(valueDb / SPAN_DB, 0), 1)}%`
</script>

<template>
  <div class="meter">
    <div class="readouts figure">
      <div class="level">
        <p class="caption muted">{{ caption }}</p>
        <p v-if="levelDb === null" class="digits muted absence">{{ absence }}</p>
        <p v-else class="digits">{{ fixed(levelDb, 1) }}</p>
      </div>
      <div>
        <p class="caption muted">Peak, dB</p>
        <p class="digits">{{ fixed(peakDb, 1) }}</p>
      </div>
      <div>
        <p class="caption muted">{{ target }}'s azimuth</p>
        <p class="digits">{{ degrees(wanted?.azimuthDeg, 1) }}</p>
      </div>
      <div class="row">
        <UiButton :icon="RotateCcw" @click="peakDb = levelDb">Forget the peak</UiButton>
        <UiButton :icon="toneWanted ? Volume2 : VolumeX" :pressed="toneWanted" @click="toneWanted = !toneWanted">
          Tone
        </UiButton>
      </div>
      <div>
        <p class="caption muted">{{ target }}'s elevation</p>
        <p class="digits">{{ degrees(wanted?.elevationDeg, 1) }}</p>
      </div>
    </div>
    <svg aria-hidden="true">
      <rect class="groove" width="100%" height="100%" rx="4" />
      <rect v-if="levelDb !== null" :width="across(levelDb)" height="100%" rx="4" />
      <line v-if="peakDb !== null" :x1="across(peakDb)" :x2="across(peakDb)" y2="100%" />
    </svg>
  </div>
</template>

<style scoped>
.readouts {
  display: grid;
  grid-template-columns: minmax(0, 1fr) 17rem 15rem;
  margin: 0 0 var(--gap);
}
.caption {
  font-size: var(--text-l);
}
.digits {
  font-size: 4rem;
  font-weight: 650;
  line-height: 1.15;
}
.level {
  grid-row: span 2;
}
.level .digits {
  font-size: 9.5rem;
  line-height: 10.5rem;
}
.level .absence {
  font-size: 3rem;
}
svg {
  display: block;
  width: 100%;
  height: 2.25rem;
  fill: var(--accent);
}
.groove {
  fill: var(--raised);
}
line {
  stroke: var(--text);
  stroke-width: 5;
}
</style>
