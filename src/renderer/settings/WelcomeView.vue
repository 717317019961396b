<script setup lang="ts">
// The first-start page: run the demo, set the location and import orbit files.
import { ArrowRight, Check, Download, FileUp, Play } from '@lucide/vue'
import { computed } from 'vue'
import { formatPlace } from '../../shared/coordinates'
import { CELESTRAK_URL } from '../../shared/orbit'
import { runCommand } from '../shell/commands'
import emblem from '../shell/emblem.svg'
import { chooseOrbitFiles } from '../shell/orbit-import'
import { station } from '../state/connection'
import { go, type View } from '../state/navigation'
import { useTask } from '../state/query'
import { useStationStore } from '../state/station'
import { attempt } from '../state/toasts'
import UiButton from '../ui/UiButton.vue'
import UiNotice from '../ui/UiNotice.vue'
import LocationFields from './LocationFields.vue'
import OrbitAges from './OrbitAges.vue'

const store = useStationStore()
const isReady = computed(() => store.settings.location !== null && store.hasOrbits)

const downloading = useTask()
const sources = computed(() => store.settings.orbitSources)
const server = computed(() => (sources.value.url === CELESTRAK_URL ? 'CelesTrak' : new URL(sources.value.url).host))
const downloadProblem = computed(() => downloading.problem.value ?? store.state?.orbits.download.problem)

function download(): Promise<void> {
  return downloading.run(async () => {
    await store.save(({ orbitSources }) => ({ orbitSources: { ...orbitSources, download: true } }))
    await station().downloadOrbits()
  })
}

function leaveFor(view: View): Promise<void> {
  return attempt(() => store.save(() => ({ welcomed: true })).then(() => go(view)))
}
</script>

<template>
  <div class="welcome">
    <section class="stack greeting" aria-labelledby="greeting">
      <img :src="emblem" alt="" />
      <h2 id="greeting">Weather pictures, straight from orbit</h2>
      <p class="lead muted">
        HRD Station receives the direct broadcast of NOAA-21, NOAA-20 and the other JPSS satellites, and turns it into
        pictures and data while the satellite is still in the sky.
      </p>
      <UiButton class="demo" kind="primary" :icon="Play" @click="runCommand('demo')">Run the demo pass</UiButton>
      <p class="muted small">A simulated satellite, through the real receiver. No radio, no set-up.</p>
    </section>
    <section class="card" aria-labelledby="set-up">
      <h2 id="set-up">Set up your station</h2>
      <ol>
        <li>
          <span class="step" :class="{ done: store.settings.location }"
            ><Check v-if="store.settings.location" /><template v-else>1</template></span
          >
          <h3>Say where the dish stands</h3>
          <div class="three"><LocationFields /></div>
          <p v-if="store.settings.location" class="small">
            The station is at {{ formatPlace(store.settings.location) }}.
          </p>
          <p v-else class="small muted">Passes are predicted once latitude and longitude are given.</p>
        </li>
        <li>
          <span class="step" :class="{ done: store.hasOrbits }"
            ><Check v-if="store.hasOrbits" /><template v-else>2</template></span
          >
          <h3>Add orbit data</h3>
          <p class="muted small">
            Download elements now and every {{ sources.everyHours }} hours, or import an ephemeris from NOAA's Field
            Terminal Support portal, or a TLE or OMM file. You can drop files on this window.
          </p>
          <OrbitAges v-if="store.hasOrbits && store.state" :satellites="store.state.orbits.satellites" />
          <p class="row">
            <UiButton :icon="Download" :disabled="downloading.busy.value" @click="download"
              >Download from {{ server }}</UiButton
            >
            <UiButton :icon="FileUp" @click="chooseOrbitFiles">Import orbit files</UiButton>
          </p>
          <UiNotice v-if="downloadProblem" tone="warning">{{ downloadProblem }}</UiNotice>
        </li>
      </ol>
      <footer class="row">
        <span class="grow muted small">Radio, converter and rotator are under Station. Then commission the dish.</span>
        <UiButton kind="quiet" @click="leaveFor('pass')">Skip for now</UiButton>
        <UiButton :kind="isReady ? 'primary' : 'plain'" :disabled="!isReady" @click="leaveFor('schedule')"
          >See the passes<ArrowRight
        /></UiButton>
      </footer>
    </section>
  </div>
</template>

<style scoped>
.welcome {
  display: grid;
  grid-template-columns: 26rem 38rem;
  place-content: center;
  align-items: center;
  gap: 5rem;
}
.greeting {
  align-items: flex-start;
}
.greeting img {
  width: 3.5rem;
}
#greeting {
  font-size: 2.25rem;
  letter-spacing: -0.025em;
  line-height: 1.12;
}
.lead {
  font-size: var(--text-l);
  line-height: 1.5;
}
.greeting .demo {
  height: 2.5rem;
  margin-top: var(--pad);
  padding: 0 1.25rem;
  font-size: var(--text-l);
}
.card {
  border: 1px solid var(--line);
  border-radius: 0.75rem;
  background: var(--panel);
}
#set-up,
footer {
  padding: 1rem 1.5rem;
}
#set-up {
  font-size: var(--text-l);
}
li {
  display: grid;
  grid-template-columns: 1.5rem minmax(0, 1fr);
  align-items: center;
  gap: 0.625rem var(--pad);
  padding: 1.125rem 1.5rem;
}
li,
footer {
  border-top: 1px solid var(--line);
}
li > :not(.step) {
  grid-column: 2;
}
.step {
  display: grid;
  place-items: center;
  height: 1.5rem;
  border: 1px solid var(--line-strong);
  border-radius: 50%;
  font-size: var(--text-s);
  font-weight: 600;
}
.done {
  border-color: var(--good);
  color: var(--good);
}
.three {
  display: grid;
  grid-template-columns: repeat(3, minmax(0, 1fr));
  gap: var(--pad);
}
</style>
