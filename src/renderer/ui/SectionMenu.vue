<script setup lang="ts">
// A view that is made of sections: a menu on the left, and the chosen section beside it.
import { type Component, computed } from 'vue'
import { linkTo, place, type View } from '../state/navigation'

interface Section {
  name: string
  label: string
  icon: Component
  page: Component
}

const props = defineProps<{ view: View; label: string; sections: Section[] }>()
const open = computed(() => props.sections.find(({ name }) => name === place.value.item) ?? props.sections[0])
</script>

<template>
  <div class="sections">
    <nav :aria-label="label">
      <a
        v-for="section in sections"
        :key="section.name"
        class="row"
        :href="linkTo(view, section.name)"
        :aria-current="section === open ? 'true' : undefined"
      >
        <component :is="section.icon" />{{ section.label }}
      </a>
      <p class="muted small"><slot /></p>
    </nav>
    <div :key="open.name" class="groups"><component :is="open.page" /></div>
  </div>
</template>

<style scoped>
.sections {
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
