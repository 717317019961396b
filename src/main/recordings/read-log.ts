// What the readers of a recording's layers (compression, capture, wrapping) come across while it is played.

/** A layer's bytes: those that it understood, its own headers included, and those that it passed over. */
export interface Tally {
  readBytes: number
  skippedBytes: number
}

export class ReadLog {
  /** How many stored bytes of the present segment have been taken. */
  consumedBytes = 0
  private readonly tallies = new Map<string, Tally>()
  private readonly said = new Set<string>()

  constructor(private readonly onWarning: (text: string) => void = () => {}) {}

  /** Says each sentence once. */
  warn(text: string): void {
    if (!this.said.has(text)) this.onWarning(text)
    this.said.add(text)
  }

  tally(layer: string): Tally {
    const tally = this.tallies.get(layer) ?? { readBytes: 0, skippedBytes: 0 }
    this.tallies.set(layer, tally)
    return tally
  }

  /** The share of the file that came through all layers. */
  get readShare(): number {
    return [...this.tallies.values()].reduce(
      (share, { readBytes, skippedBytes }) =>
        skippedBytes > 0 ? (share * readBytes) / (readBytes + skippedBytes) : share,
      1,
    )
  }
}
