// A running weighted mean, for measurements that some blocks lack.

/** Null values add nothing. */
export class WeightedMean {
  private sum = 0
  private weight = 0

  add(value: number | null, weight: number): void {
    if (value === null) return
    this.sum += value * weight
    this.weight += weight
  }

  get value(): number | null {
    return this.weight > 0 ? this.sum / this.weight : null
  }
}
