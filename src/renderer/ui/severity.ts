// The console's levels of severity, with the icon and word for each.
import { CircleCheck, CircleDashed, Info, OctagonX, TriangleAlert } from '@lucide/vue'
import type { Component } from 'vue'

export type Severity = 'idle' | 'info' | 'good' | 'warning' | 'fault'

/** Each severity has a shape of its own, so that no state is told by colour alone. */
export const SEVERITY_ICONS: Record<Severity, Component> = {
  idle: CircleDashed,
  info: Info,
  good: CircleCheck,
  warning: TriangleAlert,
  fault: OctagonX,
}

export const SEVERITY_WORDS: Record<Severity, string> = {
  idle: 'Idle',
  info: 'Note',
  good: 'Good',
  warning: 'Warning',
  fault: 'Fault',
}
