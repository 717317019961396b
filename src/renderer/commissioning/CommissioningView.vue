<script setup lang="ts">
// The Commissioning view: its steps, and the menu between them.
import { Compass, Hand, History, Sun } from '@lucide/vue'
import SectionMenu from '../ui/SectionMenu.vue'
import HandSection from './HandSection.vue'
import HistorySection from './HistorySection.vue'
import PointingModelSection from './PointingModelSection.vue'
import ScanSection from './ScanSection.vue'

const SECTIONS = [
  { name: 'sun', label: 'Measure on the Sun', icon: Sun, page: ScanSection },
  { name: 'by-hand', label: 'Turn by hand', icon: Hand, page: HandSection },
  { name: 'pointing', label: 'Pointing model', icon: Compass, page: PointingModelSection },
  { name: 'history', label: 'Measurements', icon: History, page: HistorySection },
]
</script>

<template>
  <SectionMenu view="commissioning" label="Commissioning" :sections="SECTIONS">
    The Sun is a source of known strength in a known place, so it shows how well the dish hears and where it looks.
  </SectionMenu>
</template>
