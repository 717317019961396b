// Groups packet times into passes, and rejects corrupt times: zero, far back or far ahead.

/** Suomi NPP, the first of the series, was launched five days later. */
export const MISSION_START_US = Date.UTC(2011, 9, 23) * 1000
const MISSION_END_US = Date.UTC(2100, 0, 1) * 1000

/** Longer than any pass, and shorter than the time to the next. */
const MAX_GAP_US = 20 * 60e6
/** What a span beside the main one needs to count as another pass in the same file. */
const MIN_SHARE = 0.05
const MIN_PACKETS = 32

export function isMissionTime(timeUs: number | null): timeUs is number {
  return timeUs !== null && timeUs >= MISSION_START_US && timeUs < MISSION_END_US
}

export interface Dated {
  timeUs: number
  packets: number
}

export function packetsIn(items: readonly Dated[]): number {
  return items.reduce((sum, item) => sum + item.packets, 0)
}

/** The items grouped into passes, each in time order, the fullest first. Outliers are left out. */
export function passesAmong<Item extends Dated>(items: Iterable<Item>): Item[][] {
  const sorted = [...items].sort((a, b) => a.timeUs - b.timeUs)
  const groups: Item[][] = []
  sorted.forEach((item, i) => {
    if (i === 0 || item.timeUs - sorted[i - 1].timeUs > MAX_GAP_US) groups.push([])
    groups[groups.length - 1].push(item)
  })
  const least = Math.max(MIN_PACKETS, MIN_SHARE * packetsIn(sorted))
  return groups
    .map((group) => ({ group, packets: packetsIn(group) }))
    .sort((a, b) => b.packets - a.packets)
    .filter(({ packets }, rank) => rank === 0 || packets >= least)
    .map(({ group }) => group)
}

/** Bounds the memory that random times can take. Two hours need 120. */
const MAX_MINUTES = 20_000

/** The first and the last packet time of a stream, with corrupt times left out. */
export class PacketTimeRange {
  private readonly minutes = new Map<number, Dated & { lastUs: number }>()

  add(timeUs: number | null): void {
    if (!isMissionTime(timeUs)) return
    const key = Math.floor(timeUs / 60e6)
    const minute = this.minutes.get(key)
    if (minute) {
      minute.packets++
      minute.timeUs = Math.min(minute.timeUs, timeUs)
      minute.lastUs = Math.max(minute.lastUs, timeUs)
    } else if (this.minutes.size < MAX_MINUTES) {
      this.minutes.set(key, { timeUs, lastUs: timeUs, packets: 1 })
    }
  }

  bounds(): { firstUs: number; lastUs: number } | null {
    const passes = passesAmong(this.minutes.values())
    if (passes.length === 0) return null
    return {
      firstUs: Math.min(...passes.map((group) => group[0].timeUs)),
      lastUs: Math.max(...passes.map((group) => group[group.length - 1].lastUs)),
    }
  }
}
