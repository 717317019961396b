// Types for the addon's search for the spectral line at the symbol rate, from which a recording's sample rate is found.
import { addon } from './load'

export interface SymbolLine {
  /** The line is that of offset QPSK rather than of QPSK. */
  staggered: boolean
  symbolsPerSample: number
  /** How far off `symbolsPerSample` may be. */
  uncertainty: number
  /** The line's power, relative to the square of the samples' power. */
  power: number
}

interface Probe {
  /** The symbol rates that samples (I and Q in turn, at any level) show, the strongest first. */
  findSymbolLines(values: Float32Array): SymbolLine[]
}

export const { findSymbolLines } = addon as Probe
