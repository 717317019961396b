<script setup lang="ts">
// A grid of labelled values.
import type { Fact } from './fact'
import SeverityIcon from './SeverityIcon.vue'

defineProps<{ facts: Fact[]; columns?: number }>()
</script>

<template>
  <dl class="small" :style="{ gridTemplateColumns: `repeat(${columns ?? 1}, minmax(0, 1fr))` }">
    <div v-for="fact in facts" :key="fact.label" class="row" :title="fact.help">
      <dt class="muted">
        <span v-if="fact.mark" class="mark" :style="{ color: `var(--${fact.mark})` }" />{{ fact.label }}
      </dt>
      <dd class="figure" :class="{ toned: fact.tone }" :data-tone="fact.tone">
        <SeverityIcon v-if="fact.tone" :tone="fact.tone" />{{ fact.value }}
      </dd>
    </div>
  </dl>
</template>

<style scoped>
dl {
  display: grid;
  column-gap: 1.25rem;
}
dl > div {
  justify-content: space-between;
  min-height: 1.375rem;
}
dt {
  white-space: nowrap;
}
.mark {
  display: inline-block;
  height: 0.8em;
  margin-right: 0.45em;
  border-left: 0.17em solid;
}
dd {
  display: flex;
  align-items: center;
  gap: 0.25rem;
  font-weight: 500;
  text-align: right;
  overflow-wrap: anywhere;
}
</style>
