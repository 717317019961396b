<script setup lang="ts">
// The Station view: the sections of the settings, and the menu between them.
import { Files, Folder, MapPin, Orbit, Radio, Rotate3d, Satellite, SatelliteDish } from '@lucide/vue'
import SectionMenu from '../ui/SectionMenu.vue'
import DishSection from './DishSection.vue'
import FoldersSection from './FoldersSection.vue'
import OrbitsSection from './OrbitsSection.vue'
import ProductsSection from './ProductsSection.vue'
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
  { name: 'products', label: 'Products', icon: Files, page: ProductsSection },
  { name: 'folders', label: 'Folders and console', icon: Folder, page: FoldersSection },
]
</script>

<template>
  <SectionMenu view="station" label="Settings" :sections="SECTIONS">
    A value is checked as you type, and saved when you leave its field or press Enter.
  </SectionMenu>
</template>
