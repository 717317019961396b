// Lists a pass's pictures for the image viewer, in groups.
import type { Picture, ValueScale } from '../../shared/imagery'
import type { ProductSummary } from '../../shared/products'
import { ATMS_KELVIN_FOLDER, STEPS_PER_KELVIN } from '../../shared/sounders'

export interface GalleryItem extends Omit<Picture, 'kind'> {
  group: 'Composites' | 'Maps' | 'VIIRS bands' | 'CrIS' | 'ATMS channels'
  /** It holds 16-bit counts, which must be stretched to be seen. */
  isRaw: boolean
  /** Of a sounder's picture: the same for all pictures that have each spot at the same pixel. */
  spotLayout?: string
}

const GROUPS = { composite: 'Composites', map: 'Maps', band: 'VIIRS bands' } as const

/** A band image without a scale of its own shows its 16-bit values: counts, or ATMS's steps of a kelvin. */
function scaleOf({ valueScale, displayRange, path }: Omit<Picture, 'kind'>): ValueScale | undefined {
  if (valueScale || !displayRange) return valueScale
  if (!path.includes(ATMS_KELVIN_FOLDER)) return { unit: 'counts', values: displayRange }
  return { unit: 'K', values: displayRange.map((steps) => steps / STEPS_PER_KELVIN) }
}

/** The pictures of a pass that a page can show, the best first. */
export function galleryItemsOf(products: ProductSummary | null): GalleryItem[] {
  const viirs = (products?.imagery?.pictures ?? []).flatMap(({ kind, ...picture }): GalleryItem[] =>
    kind === 'geotiff' || kind === 'thumbnail' ? [] : [{ ...picture, group: GROUPS[kind], isRaw: kind === 'band' }],
  )
  const cris = (products?.cris?.pictures ?? []).map(({ kind, ...picture }): GalleryItem => ({
    ...picture,
    group: 'CrIS',
    isRaw: kind === 'band',
    spotLayout: `CrIS ${kind}`,
  }))
  const atms = (products?.atms?.pictures ?? []).map((picture): GalleryItem => ({
    ...picture,
    group: 'ATMS channels',
    isRaw: true,
    spotLayout: products?.atms?.file && 'ATMS',
  }))
  return [...viirs, ...cris, ...atms].map((item) => ({ ...item, valueScale: scaleOf(item) }))
}
