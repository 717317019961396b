<script setup lang="ts">
// A map centred on the station, with the satellite's ground track.
import { useElementSize } from '@vueuse/core'
import { geoAzimuthalEquidistant, geoGraticule10, geoPath, type GeoPermissibleObjects } from 'd3-geo'
import { feature } from 'topojson-client'
import { computed, useTemplateRef } from 'vue'
import atlas from 'world-atlas/countries-110m.json'

/** Longitude and latitude in degrees. */
type Place = [number, number]

const props = defineProps<{ station: Place; track: Place[] }>()

/** A satellite at the horizon is about 28° of arc away. */
const SHOWN_ARC_RAD = (31 * Math.PI) / 180

const world = atlas as unknown as Parameters<typeof feature>[0]
const countries = feature(world, world.objects.countries)
const box = useTemplateRef('box')
const { width, height } = useElementSize(box)

const projection = computed(() =>
  geoAzimuthalEquidistant()
    .rotate([-props.station[0], -props.station[1]])
    .clipAngle(85)
    .scale(Math.min(width.value, height.value) / 2 / SHOWN_ARC_RAD)
    .translate([width.value / 2, height.value / 2]),
)
const outline = (shape: GeoPermissibleObjects): string => geoPath(projection.value).digits(1)(shape) ?? ''
const place = (where: Place): string => `translate(${projection.value(where) ?? [0, 0]})`
const land = computed(() => outline(countries))
const graticule = computed(() => outline(geoGraticule10()))
</script>

<template>
  <div ref="box" class="fill">
    <svg
      v-if="width > 0 && track.length > 1"
      class="fill"
      role="img"
      aria-label="The satellite's track over the ground"
    >
      <path class="land" :d="land" />
      <path class="graticule" :d="graticule" />
      <path class="track" :d="outline({ type: 'LineString', coordinates: track })" />
      <g
        v-for="(where, name) in { Rise: track[0], Set: track[track.length - 1] }"
        :key="name"
        :transform="place(where)"
      >
        <circle class="end" r="3" />
        <text x="7" dy="0.35em">{{ name }}</text>
      </g>
      <g :transform="place(station)">
        <path class="station" d="M0,-5L5,4H-5Z" />
        <text y="1.5em" text-anchor="middle">Station</text>
      </g>
    </svg>
  </div>
</template>

<style scoped>
svg {
  background: var(--well);
}
.land {
  fill: var(--land);
  stroke: var(--line-strong);
  stroke-width: 0.5;
}
.graticule {
  fill: none;
  stroke: var(--line-strong);
  opacity: 0.3;
}
.track {
  fill: none;
  stroke: var(--predicted);
  stroke-width: 2;
}
.end {
  fill: var(--predicted);
}
.station {
  fill: var(--accent);
}
svg text {
  fill: var(--text);
  stroke: var(--well);
  stroke-width: 2.5;
  paint-order: stroke;
}
</style>
