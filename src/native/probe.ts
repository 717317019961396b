import { addon } from './load'

export interface SymbolLine {
  /** The mark of offset QPSK rather than of QPSK. */
  staggered: boolean
  symbolsPerSample: number
  /** How far off that may be. */
  uncertainty: number
  /** Against the power of the samples, squared. */
  power: number
}

interface Probe {
  /** The symbol rates that samples (I and Q in turn, at any level) show, the strongest first. */
  findSymbolLines(values: Float32Array): SymbolLine[]
}

export const { findSymbolLines } = addon as Probe
