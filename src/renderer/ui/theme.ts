// The dark or light theme, and its colours for what is drawn on a canvas.
import { usePreferredColorScheme, useStorage } from '@vueuse/core'
import { computed, shallowRef, watch } from 'vue'

const COLOUR_NAMES = [
  'panel',
  'well',
  'line',
  'line-strong',
  'text',
  'muted',
  'accent',
  'predicted',
  'good',
  'warning',
  'fault',
  'land',
] as const
export type ColourName = (typeof COLOUR_NAMES)[number]

/** The tokens in force, for what is drawn on a canvas and so cannot read the style sheet. */
export interface CanvasTheme {
  colours: Record<ColourName, string>
  font: string
  remPx: number
}

function readCanvasTheme(): CanvasTheme {
  const style = getComputedStyle(document.documentElement)
  const colours = Object.fromEntries(COLOUR_NAMES.map((name) => [name, style.getPropertyValue(`--${name}`).trim()]))
  return {
    colours: colours as CanvasTheme['colours'],
    font: style.getPropertyValue('--font'),
    remPx: parseFloat(style.fontSize),
  }
}

const systemScheme = usePreferredColorScheme()
export const themeChoice = useStorage<'system' | 'dark' | 'light'>('hrd-theme', 'system')
export const theme = computed(() => {
  const wanted = themeChoice.value === 'system' ? systemScheme.value : themeChoice.value
  return wanted === 'light' ? 'light' : 'dark'
})
export const look = shallowRef(readCanvasTheme())

export function followTheme(): void {
  const apply = (): void => {
    document.documentElement.dataset.theme = theme.value
    look.value = readCanvasTheme()
  }
  watch(theme, apply, { immediate: true })
  addEventListener('resize', () => readCanvasTheme().remPx !== look.value.remPx && apply())
  // Text on a canvas is not redrawn by itself when its typeface arrives.
  document.fonts.addEventListener('loadingdone', apply)
}
