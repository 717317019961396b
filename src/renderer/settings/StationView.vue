<script setup lang="ts">
// The Station view: the sections of the settings, and the menu between them.
import { Folder, MapPin, Orbit, Radio, Rotate3d, Satellite, SatelliteDish } from '@lucide/vue'
import { computed } from 'vue'
import { linkTo, place } from '../state/navigation'
import DishSection from './DishSection.vue'
import FoldersSection from './FoldersSection.vue'
import OrbitsSection from './OrbitsSection.vue'
import RadioSection from './RadioSection.vue'
import RotatorSection from './RotatorSection.vue'
import SiteSection from './SiteSection.vue'
import SpacecraftSection from './SpacecraftSection.vue'

const SECTIONS = [
  { name: 'site', label: 'Location and mask', icon: MapPin, page: SiteSection },
  { name: 'spacecraft', label: 'Spacecraft', icon: Satellite, page: SpacecraftSection },
  { name: 'orbits', label: 'Orbits', icon: Orbit, page: OrbitsSection },
  { name: 'dish', label: 'Dish and converter', icon: SatelliteDish, page: DishSection },
  { name: 'radio', label: 'Radio', icon: Radio, page: RadioSection },
  { name: 'rotator', label: 'Rotator', icon: Rotate3d, page: RotatorSection },
  { name: 'folders', label: 'Folders and console', icon: Folder, page: FoldersSection },
]

const open = computed(() => SECTIONS.find(({ name }) => name === place.value.item) ?? SECTIONS[0])
</script>

<template>
  <div class="station">
    <nav aria-label="Settings">
      <a
        v-for="section in SECTIONS"
        :key="section.name"
        class="row"
        :href="linkTo('station', section.name)"
        :aria-current="section === open ? 'true' : undefined"
      >
        <component :is="section.icon" />{{ section.label }}
      </a>
      <p class="muted small">A value is checked as you type, and saved when you leave its field or press Enter.</p>
    </nav>
    <div :key="open.name" class="groups"><component :is="open.page" /></div>
  </div>
</template>

<style scoped>
.station {
  display: grid;
  grid-template: minmax(0, 1fr) / 13.5rem minmax(0, 66rem);
  justify-content: center;
  gap: 1.25rem;
  padding-top: var(--gap);
}
nav a {
  margin-bottom: 0.125rem;
  padding: var(--gap) var(--pad);
  border-radius: var(--radius-s);
  color: var(--muted);
  font-weight: 500;
  text-decoration: none;
}
nav a:hover,
nav a[aria-current] {
  background: var(--panel);
  color: var(--text);
}
nav a[aria-current] {
  box-shadow: inset 3px 0 0 var(--accent);
}
nav p {
  margin-top: var(--pad);
  padding: var(--pad);
  border-top: 1px solid var(--line);
}
.groups {
  position: relative;
  display: grid;
  grid-auto-rows: max-content;
  gap: var(--gap);
  overflow: auto;
}
</style>
