<script setup lang="ts">
// The top bar's countdown to the next pass.
import { AlarmClock } from '@lucide/vue'
import { computed } from 'vue'
import { toNearestSecond } from '../../shared/pass-time'
import { linkTo } from '../state/navigation'
import { useStationStore } from '../state/station'
import { degrees } from '../text/quantities'
import { duration, utcMinute } from '../text/times'
import UiBadge from '../ui/UiBadge.vue'

const store = useStationStore()
const pass = computed(() => store.state?.nextPass)
const lack = computed(() => {
  if (!store.settings.location) return { text: 'Set the location', link: linkTo('station') }
  return store.hasOrbits
    ? { text: 'None predicted', link: linkTo('schedule') }
    : { text: 'Import orbit files', link: linkTo('station', 'orbits') }
})
</script>

<template>
  <a v-if="pass" class="reading" :href="linkTo('schedule', pass.id)">
    <span class="caption">
      {{ pass.aosMs > store.nowMs ? 'Next pass' : 'In the sky' }} · {{ utcMinute(toNearestSecond(pass.aosMs)) }} UTC ·
      peak
      {{ degrees(pass.maxElevationDeg) }}
    </span>
    <span class="value row figure">
      <span
        ><span class="name ellipsis" :title="pass.satellite">{{ pass.satellite }}</span>
        {{ pass.aosMs > store.nowMs ? 'rises' : 'sets' }} in
        {{ duration(((pass.aosMs > store.nowMs ? pass.aosMs : pass.losMs) - store.nowMs) / 1000) }}</span
      >
      <UiBadge v-if="store.armedAs(pass)" tone="info" :icon="AlarmClock">Armed</UiBadge>
    </span>
  </a>
  <a v-else class="reading" :href="lack.link">
    <span class="caption">Next pass</span>
    <span class="value">{{ lack.text }}</span>
  </a>
</template>

<style scoped>
.name {
  display: inline-block;
  max-width: 8rem;
  vertical-align: bottom;
}
</style>
