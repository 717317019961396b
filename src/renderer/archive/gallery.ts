// Lists a pass's pictures for the image viewer, in groups.
import type { ProductSummary } from '../../shared/products'

export interface GalleryItem {
  path: string
  group: 'Composites' | 'Maps' | 'VIIRS bands' | 'ATMS channels'
  title: string
  caption: string
  /** It holds 16-bit counts, which must be stretched to be seen. */
  isRaw: boolean
  displayRange?: [number, number]
  upsideDown?: boolean
}

const GROUPS = { composite: 'Composites', map: 'Maps', band: 'VIIRS bands' } as const

/** The pictures of a pass that a page can show, the best first. */
export function galleryItemsOf(products: ProductSummary | null): GalleryItem[] {
  const viirs = (products?.imagery?.pictures ?? []).flatMap(({ kind, ...picture }): GalleryItem[] =>
    kind === 'geotiff' || kind === 'thumbnail' ? [] : [{ ...picture, group: GROUPS[kind], isRaw: kind === 'band' }],
  )
  const atms = (products?.atms?.pictures ?? []).map((picture): GalleryItem => ({
    ...picture,
    group: 'ATMS channels',
    isRaw: true,
  }))
  return [...viirs, ...atms]
}
