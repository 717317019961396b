// The table of VIIRS composites: the bands of each, and the substitutes for a band that is absent.
import type { ViirsBandName } from '../../../shared/imagery'
import { BAND, type Band } from '../../instruments/viirs/bands'

/** How a band's levels become shades. */
export type Rendering = 'sunlit' | 'thermal' | 'low-light'

export interface Recipe {
  /** The file's name. */
  name: string
  title: string
  rendering: Rendering
  /** For grey, or for red, green and blue: the bands that will do, the best first. */
  channels: ViirsBandName[][]
}

export const TRUE_COLOUR: Recipe = {
  name: 'true-colour',
  title: 'True colour',
  rendering: 'sunlit',
  channels: [['M05', 'I01'], ['M04'], ['M03', 'M04']],
}
export const NATURAL_COLOUR: Recipe = {
  name: 'natural-colour',
  title: 'Natural colour',
  rendering: 'sunlit',
  channels: [
    ['M10', 'I03'],
    ['M07', 'I02'],
    ['M05', 'I01'],
  ],
}
/** Made only when neither colour composite can be. */
const VISIBLE: Recipe = {
  name: 'visible',
  title: 'Visible',
  rendering: 'sunlit',
  channels: [['M05', 'I01', 'M04', 'M07', 'M06', 'M10', 'M09']],
}
export const INFRARED: Recipe = {
  name: 'infrared',
  title: 'Infrared',
  rendering: 'thermal',
  channels: [['M15', 'M16', 'M12', 'M13']],
}
export const DAY_NIGHT: Recipe = {
  name: 'day-night',
  title: 'Day-night band',
  rendering: 'low-light',
  channels: [['DNB']],
}

const BY_NIGHT = [INFRARED, DAY_NIGHT]
const BY_DAY = [TRUE_COLOUR, NATURAL_COLOUR, VISIBLE, ...BY_NIGHT]

export interface Composite {
  recipe: Recipe
  /** One for each channel. */
  bands: Band[]
}

/** `amount` says how much there is of a band. A lesser band is taken only if there is over twice as much of it. */
function compose(recipe: Recipe, amount: (band: Band) => number): Composite | null {
  const bands = recipe.channels.flatMap((names) => {
    const candidates = names.map((name) => BAND[name])
    const most = Math.max(...candidates.map(amount))
    return candidates.find((band) => most > 0 && 2 * amount(band) >= most) ?? []
  })
  return bands.length === recipe.channels.length ? { recipe, bands } : null
}

/** The composites that the bands at hand allow, the best first. */
export function composites(daylight: boolean, amount: (band: Band) => number): Composite[] {
  const possible = (daylight ? BY_DAY : BY_NIGHT).flatMap((recipe) => compose(recipe, amount) ?? [])
  const colour = possible.some(({ bands }) => bands.length === 3)
  return possible.filter(({ recipe }) => recipe !== VISIBLE || !colour)
}
