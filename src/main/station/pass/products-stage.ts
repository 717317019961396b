// Starts the products worker for a pass, and merges its results into the report. A running pass and `hrd finish` share
// it.
import type { ProductSummary, ProductTelemetry } from '../../../shared/products'
import type { PassReport } from '../../../shared/report'
import type { Products, ProductsOptions } from '../../products/products'
import { withPackets } from './report'
import type { OrbitsAt } from './predicted-pass'

export interface ProductsStageOptions extends Pick<ProductsOptions, 'folder' | 'input' | 'until'> {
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

/** Takes the frame counts of an interrupted pass from its products, since the chain's last counts are out of date. */
function recounted(report: PassReport, { virtualChannels }: ProductSummary): PassReport {
  if (report.endedAt !== null) return report
  const sum = (field: 'frames' | 'missing'): number =>
    Object.values(virtualChannels).reduce((total, channel) => total + channel[field], 0)
  return { ...report, virtualChannels, frames: { ...report.frames, good: sum('frames'), missing: sum('missing') } }
}

export function withProducts(report: PassReport, products: ProductSummary): PassReport {
  return {
    ...withPackets(recounted(report, products), products),
    products,
    signalStart: report.signalStart ?? products.firstPacketTime,
  }
}

/** One error for all products that failed. Null if every product was made. */
export function productsFailureOf({ failures }: ProductSummary): Error | null {
  if (failures.length === 0) return null
  const causes = failures.map(({ message }) => message).join(' ')
  return new Error(`${causes} The frames and the other products are whole.`)
}
