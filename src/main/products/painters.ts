import type { Painters } from './pass-products'

export const PAINTERS: Painters | null = null
