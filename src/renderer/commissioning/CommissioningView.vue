<script setup lang="ts">
// The Commissioning view: its steps, and the menu between them.
import { History } from '@lucide/vue'
import SectionMenu from '../ui/SectionMenu.vue'
import HistorySection from './HistorySection.vue'

const SECTIONS = [{ name: 'history', label: 'Measurements', icon: History, page: HistorySection }]
</script>

<template>
  <SectionMenu view="commissioning" label="Commissioning" :sections="SECTIONS">
    The Sun is a source of known strength in a known place, so it shows how well the dish hears and where it looks.
  </SectionMenu>
</template>
