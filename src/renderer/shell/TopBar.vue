<script setup lang="ts">
// The top bar: tabs for the views, the next pass, the state of radio, rotator and disk, and the UTC clock.
import { Activity, Archive, CalendarClock, Crosshair, Moon, SatelliteDish, Sun } from '@lucide/vue'
import { computed } from 'vue'
import { linkTo, place } from '../state/navigation'
import { useRunStore } from '../state/run'
import { useStationStore } from '../state/station'
import { utcDate, utcTime } from '../text/times'
import { theme, themeChoice } from '../ui/theme'
import SeverityIcon from '../ui/SeverityIcon.vue'
import UiButton from '../ui/UiButton.vue'
import emblem from './emblem.svg'
import { diskHealth, radioHealth, rotatorHealth } from './health'
import NextPass from './NextPass.vue'

const TABS = [
  { view: 'pass', label: 'Pass', icon: Activity },
  { view: 'schedule', label: 'Schedule', icon: CalendarClock },
  { view: 'archive', label: 'Archive', icon: Archive },
  { view: 'station', label: 'Station', icon: SatelliteDish },
  { view: 'commissioning', label: 'Commissioning', icon: Crosshair },
] as const

const store = useStationStore()
const run = useRunStore()
const otherTheme = computed(() => (theme.value === 'dark' ? 'light' : 'dark'))
const equipment = computed(() => {
  if (!store.state) return []
  return [
    { name: 'Radio', section: 'radio', ...radioHealth(store.state.radio) },
    { name: 'Rotator', section: 'rotator', ...rotatorHealth(store.state.rotator) },
    { name: 'Disk', section: 'folders', ...diskHealth(store.state.disk) },
  ]
})
</script>

<template>
  <header class="bar">
    <p class="brand row"><img :src="emblem" alt="" />HRD Station</p>
    <nav aria-label="Views">
      <a
        v-for="tab in TABS"
        :key="tab.view"
        class="row"
        :href="linkTo(tab.view)"
        :aria-current="place.view === tab.view ? 'page' : undefined"
      >
        <component :is="tab.icon" />{{ tab.label }}
        <span v-if="tab.view === 'pass' && run.isActive" class="running" title="Running" />
      </a>
    </nav>
    <NextPass v-if="store.state" />
    <a
      v-for="item in equipment"
      :key="item.name"
      class="reading"
      :href="linkTo('station', item.section)"
      :title="item.detail"
    >
      <span class="caption">{{ item.name }}</span>
      <span class="value row"><SeverityIcon :tone="item.tone" />{{ item.text }}</span>
    </a>
    <p class="reading">
      <time class="caption">{{ utcDate(store.nowMs) }}</time>
      <time class="value clock">{{ utcTime(store.nowMs) }} UTC</time>
    </p>
    <UiButton
      kind="quiet"
      :icon="theme === 'dark' ? Sun : Moon"
      :label="`Use the ${otherTheme} theme`"
      @click="themeChoice = otherTheme"
    />
  </header>
</template>

<style scoped>
.bar {
  display: flex;
  flex: none;
  align-items: center;
  height: 3rem;
  padding: 0 0.625rem;
  overflow: auto hidden;
  border-bottom: 1px solid var(--line);
  background: var(--panel);
  white-space: nowrap;
}
.brand {
  flex: none;
  margin-right: 1rem;
  font-size: var(--text-l);
  font-weight: 650;
  letter-spacing: -0.01em;
}
.brand img {
  width: 1.75rem;
  height: 1.75rem;
}
nav {
  display: flex;
  flex: 1;
  align-self: stretch;
}
nav a {
  position: relative;
  gap: 0.375rem;
  padding: 0 0.875rem;
  outline-offset: -3px;
  color: var(--muted);
  font-weight: 500;
  text-decoration: none;
}
/* On a small screen the tabs give up their icons, to leave room for an armed pass and the equipment's longest states. */
@media (width < 1500px) {
  nav a {
    padding: 0 0.625rem;
  }
  nav a > svg {
    display: none;
  }
  nav .running {
    right: 0.0625rem;
  }
}
nav a:hover {
  color: var(--text);
}
nav a[aria-current] {
  box-shadow: inset 0 -2px 0 var(--accent);
  color: var(--text);
}
.running {
  position: absolute;
  top: 0.875rem;
  right: 0.3125rem;
  width: 0.4rem;
  height: 0.4rem;
  border-radius: 50%;
  background: var(--good);
}
.bar :deep(.reading) {
  display: flex;
  flex: none;
  flex-direction: column;
  padding: 0 0.875rem;
  color: inherit;
  line-height: 1.25;
  text-decoration: none;
}
.bar :deep(.reading + .reading) {
  border-left: 1px solid var(--line);
}
.bar :deep(a.reading:hover .caption) {
  color: var(--accent);
}
.bar :deep(.caption) {
  color: var(--muted);
  font-size: var(--text-xs);
}
.bar :deep(.value .badge) {
  padding-block: 0;
  line-height: 0.875rem;
}
.bar :deep(.value) {
  height: 1.125rem;
  gap: 0.3125rem;
  font-weight: 550;
  line-height: 1.125rem;
}
.clock {
  font-size: var(--text-l);
}
</style>
