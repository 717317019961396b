// Loaded into every thread. Products carry the time at which they were made, in their names and in their bytes.
const NOW_MS = Date.UTC(2026, 5, 21, 13)

globalThis.Date = class extends Date {
  constructor(...values) {
    super(...(values.length > 0 ? values : [NOW_MS]))
  }

  static now() {
    return NOW_MS
  }
}
