// Starts the products worker for a pass, and merges its results into the report. A running pass and `hrd finish` share
// it.
import type { PassSummary, ProductSummary, ProductTelemetry } from '../../../shared/products'
import type { PassReport, SpacecraftReport } from '../../../shared/report'
import type { FrameCounts } from '../../../shared/signal'
import { spacecraftByScid } from '../../../shared/spacecraft'
import type { Products, ProductsOptions } from '../../products/products'
import { NO_FRAMES, spacecraftReport, withPackets } from './report'
import type { OrbitsAt } from './predicted-pass'

export interface ProductsStageOptions extends Pick<ProductsOptions, 'folder' | 'input' | 'until' | 'valueFiles'> {
  orbitsAt: OrbitsAt
  warn(text: string): void
  onTelemetry(telemetry: ProductTelemetry): void
}

export async function startProductsStage({ orbitsAt, warn, ...options }: ProductsStageOptions): Promise<Products> {
  const { startProducts } = await import('../../products/products')
  return startProducts({
    ...options,
    async orbit(spacecraftId, fromUs, toUs) {
      const { orbitStates } = await import('./predicted-pass')
      return orbitStates(orbitsAt, spacecraftId, { fromMs: fromUs / 1000, toMs: toUs / 1000 }, warn)
    },
  })
}

/** Corrects the counts by the frames that the products read from frames.cadu. */
function recounted(
  frames: FrameCounts,
  { virtualChannels }: ProductSummary,
): Pick<PassReport, 'frames' | 'virtualChannels'> {
  const sum = (field: 'frames' | 'missing'): number =>
    Object.values(virtualChannels).reduce((total, channel) => total + channel[field], 0)
  return { virtualChannels, frames: { ...frames, good: sum('frames'), missing: sum('missing') } }
}

/**
 * Gives each spacecraft its products. Their ranking decides, since the report's may be out of date after an
 * interruption, and a report of release 1.0 has all spacecraft in one count.
 */
function withSeveralSpacecraft(report: PassReport, summaries: ProductSummary[]): PassReport {
  const counted = [report, ...(report.otherSpacecraft ?? [])]
  const [main, ...others] = summaries.map((products): SpacecraftReport => {
    const spacecraftId = products.spacecraftId ?? 0
    const known = counted.find((entry) => entry.spacecraftId === spacecraftId)
    const link = (report.otherSpacecraft && known?.link) ?? spacecraftByScid(spacecraftId)?.link ?? null
    const counts = { spacecraftId, link, ...recounted(known?.frames ?? NO_FRAMES, products) }
    return { ...spacecraftReport(counts), packets: products.packets, products }
  })
  const fillOnly = (report.otherSpacecraft ?? []).filter(
    (entry) => !summaries.some(({ spacecraftId }) => spacecraftId === entry.spacecraftId),
  )
  return { ...report, ...main, otherSpacecraft: [...others, ...fillOnly] }
}

export function withProducts(report: PassReport, { others, ...products }: PassSummary): PassReport {
  const timed = { ...report, signalStart: report.signalStart ?? products.firstPacketTime }
  if (others) return withSeveralSpacecraft(timed, [products, ...others])
  // The chain's last counts of an interrupted pass are out of date.
  const counted = report.endedAt === null ? { ...timed, ...recounted(report.frames, products) } : timed
  return { ...withPackets(counted, products), products }
}

/** One error for all products that failed. Null if every product was made. */
export function productsFailureOf({ failures }: ProductSummary): Error | null {
  if (failures.length === 0) return null
  const causes = failures.map(({ message }) => message).join(' ')
  return new Error(`${causes} The frames and the other products are whole.`)
}
