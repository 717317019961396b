// What one layer of a recording hands to the next, and how the innermost becomes a `Container`.
import { NO_METADATA, type Container, type Metadata } from '../container'
import type { Encoding } from '../encodings'
import { segmentOf, type Layered } from './layers'

/** A file, or what a layer holds. */
export interface Content {
  bytes: Layered
  /** Of the innermost file, whose extension may tell the format. */
  name: string
  /** Finds a file that belongs with it, in its folder or its zip. */
  beside(name: string): Promise<Layered | null>
  /** Layers of compression, and layers of any kind, around it. */
  nesting: number
  layers: number
}

export const containerOf = ({ bytes, name }: Content, encoding: Encoding | null = null): Container => ({
  ...NO_METADATA,
  kind: 'raw',
  encoding,
  segments: [segmentOf(bytes)],
  notes: [],
  innerName: name,
})

export function described(inner: Container, finding: string, notes: string[] = []): Container {
  return { ...inner, findings: [finding, ...(inner.findings ?? [])], notes: [...notes, ...inner.notes] }
}

export const withMetadata = (inner: Container, { sampleRateHz, centreHz, startMs }: Metadata): Container => ({
  ...inner,
  sampleRateHz,
  centreHz,
  startMs,
})

export const inside = (outer: Content, bytes: Layered): Content => ({ ...outer, bytes, layers: outer.layers + 1 })
