// Which view and dialog are open. The view is kept in the URL's hash.
import { computed, ref, shallowRef } from 'vue'
import type { Pass } from '../../shared/orbit'

export const VIEWS = ['pass', 'schedule', 'archive', 'station', 'commissioning'] as const
export type View = (typeof VIEWS)[number]

const hash = ref(location.hash)
addEventListener('hashchange', () => (hash.value = location.hash))

/** The address holds the view and what is open in it, so that a reload returns there. */
export const place = computed(() => {
  const [[name, item] = ['', '']] = new URLSearchParams(hash.value.slice(1))
  return { view: VIEWS.find((view) => view === name) ?? 'pass', item: item || null }
})

export const linkTo = (view: View, item?: string): string => `#${view}${item ? `=${encodeURIComponent(item)}` : ''}`

export function go(view: View, item?: string): void {
  location.hash = linkTo(view, item)
  hash.value = location.hash
}

/** The dialogs that any view, the menu or a dropped file may open. */
export type Dialog = { name: 'replay'; path: string | null } | { name: 'check'; pass: Pass | null }
export const dialog = shallowRef<Dialog | null>(null)
