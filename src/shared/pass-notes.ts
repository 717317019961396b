// Gathers the notes that the parts of a pass's report hold, for the console, the terminal and the HTML report.
import type { ProductSummary } from './products'
import type { PassReport } from './report'

/** What the instruments' products lack, and why. */
export function instrumentNotes(products: ProductSummary | null): string[] {
  return [...(products?.imagery?.notes ?? []), ...(products?.cris?.notes ?? [])]
}

export function passNotes({ notes, products }: PassReport): string[] {
  const failures = (products?.failures ?? []).map(({ message }) => message)
  return [...new Set([...notes, ...failures, ...(products?.warnings ?? []), ...instrumentNotes(products)])]
}
