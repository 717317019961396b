// An append-only list of limited length that drops its oldest items. Each reader keeps its own cursor into it.

export class BoundedLog<Item> {
  readonly items: Item[] = []
  private dropped = 0

  constructor(private readonly limit: number) {}

  push(item: Item): void {
    if (this.items.push(item) > this.limit) {
      this.items.shift()
      this.dropped++
    }
  }

  read(cursor: number, maxItems: number): { items: Item[]; cursor: number } {
    const from = Math.max(cursor - this.dropped, 0)
    const items = this.items.slice(from, from + maxItems)
    return { items, cursor: this.dropped + from + items.length }
  }
}
