// An append-only list of limited length that drops its oldest items. Each reader keeps its own cursor into it.

export class BoundedLog<Item> {
  readonly items: Item[] = []
  private forgotten = 0

  constructor(private readonly limit: number) {}

  push(item: Item): void {
    if (this.items.push(item) > this.limit) {
      this.items.shift()
      this.forgotten++
    }
  }

  read(place: number, most: number): { items: Item[]; place: number } {
    const from = Math.max(place - this.forgotten, 0)
    const items = this.items.slice(from, from + most)
    return { items, place: this.forgotten + from + items.length }
  }
}
