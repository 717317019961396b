// The messages between `startProducts` and its worker.
import type { PassSummary, ProductTelemetry, ValueFiles } from '../../shared/products'
import type { OrbitState } from '../instruments/diary'
import type { Ring } from '../system/ring'

export interface ProductsJob {
  folder: string
  until: 'packets' | 'products'
  valueFiles?: ValueFiles
  /** Null to follow frames.cadu. */
  ring: Ring | null
}

export type ToProducts = { kind: 'finish' } | { kind: 'orbit'; request: number; states: OrbitState[] }

export type FromProducts =
  | { kind: 'telemetry'; telemetry: ProductTelemetry }
  | { kind: 'orbit'; request: number; spacecraftId: number | null; fromUs: number; toUs: number }
  | { kind: 'summary'; summary: PassSummary }
