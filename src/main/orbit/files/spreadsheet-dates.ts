// Reads the times of a table as spreadsheets write them: day or month first, a month's name, AM and PM. Where the table
// does not tell day from month, it refuses rather than guesses.
import { parseEpoch, type Fields } from './fields'

const MOST_CHARACTERS = 64
const DATE_AND_CLOCK = /^(.+?)(?:,? +|T)(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d*)?))? ?(?:([AP])\.?M\.?)? ?(?:Z|UTCG?|GMT)?$/i
const LANGUAGES = ['en', 'de', 'fr', 'es', 'it', 'pt', 'nl', 'sv']

type Order = 'day-first' | 'month-first'

let monthsByName: Map<string, number> | null = null

function monthNamed(name: string): number | undefined {
  monthsByName ??= new Map(
    LANGUAGES.flatMap((language) => {
      const format = new Intl.DateTimeFormat(language, { month: 'long', timeZone: 'UTC' })
      const names = Array.from({ length: 12 }, (_, at) => format.format(Date.UTC(2000, at)).toLowerCase())
      // A name may be cut to three or four letters, unless two months then look alike, as "juin" and "juillet" do.
      const spellings = names.flatMap((long, at) =>
        [3, 4, 99].map((letters) => [long.slice(0, letters), at + 1] as const),
      )
      return spellings.filter(([spelling]) => names.filter((long) => long.startsWith(spelling)).length === 1)
    }),
  )
  return monthsByName.get(name.toLowerCase())
}

interface Stamp {
  year: number
  /** As written, unless `order` is known from a month's name or from the year coming first. */
  pair: [number, number]
  order: Order | null
  /** Null without seconds. */
  clock: string | null
}

const twoDigits = (value: number): string => String(value).padStart(2, '0')

function dateOf(text: string): Omit<Stamp, 'clock'> | null {
  const parts = text.split(/[ ,./-]+/).filter(Boolean)
  if (parts.length !== 3) return null
  const yearFirst = /^\d{4}$/.test(parts[0])
  const [first, second, year] = yearFirst ? [parts[1], parts[2], parts[0]] : parts
  const [a, b] = [first, second].map((part) => (/^\d\d?$/.test(part) ? Number(part) : monthNamed(part)))
  const [firstIsName, secondIsName] = [first, second].map((part) => !/^\d/.test(part))
  if (!a || !b || !/^(\d\d){1,2}$/.test(year) || (firstIsName && secondIsName)) return null
  const order = secondIsName ? 'day-first' : firstIsName || yearFirst ? 'month-first' : null
  return { year: Number(year) + (year.length === 2 ? 2000 : 0), pair: [a, b], order }
}

function stampOf(text: string): Stamp | null {
  const match = text.length <= MOST_CHARACTERS && DATE_AND_CLOCK.exec(text)
  const date = match && dateOf(match[1])
  if (!date) return null
  const [hours, minutes, seconds, half] = match.slice(2)
  if (half && Number(hours) > 12) return null
  const hour = half ? (Number(hours) % 12) + (half.toUpperCase() === 'P' ? 12 : 0) : Number(hours)
  return { ...date, clock: seconds ? `${twoDigits(hour)}:${minutes}:${seconds}` : null }
}

/** The order that a date of numbers alone proves, by a day above 12. */
function provenOrder({ pair: [first, second], order }: Stamp): Order | null {
  if (order || first > 12 === second > 12) return null
  return first > 12 ? 'day-first' : 'month-first'
}

export class SpreadsheetDates {
  private ordersInTable: Set<Order> | null = null

  /** `column` gives every time in the table. It is called once at most. */
  constructor(private readonly column: () => string[]) {}

  /** In ISO 8601, or else as a spreadsheet writes it. */
  time(fields: Fields, key: string): number {
    const text = fields.text(key)
    const stamp = parseEpoch(text) === null && stampOf(text)
    if (!stamp) return fields.time(key)
    const [first, second] = stamp.pair
    const order = stamp.order ?? provenOrder(stamp) ?? (first === second ? 'day-first' : this.orderOfTable())
    const cure = 'Use the file as it was downloaded, or format the column as YYYY-MM-DD hh:mm:ss.000'
    if (!order && first <= 12) throw fields.fault(key, `and no row tells the day from the month. ${cure}`)
    if (!stamp.clock) throw fields.fault(key, `without seconds, in each of which the satellite moves 7 km. ${cure}`)
    const [month, day] = order === 'day-first' ? [second, first] : [first, second]
    return parseEpoch(`${stamp.year}-${twoDigits(month)}-${twoDigits(day)}T${stamp.clock}`) ?? fields.time(key)
  }

  /** Null if no row proves an order, or rows prove both. */
  private orderOfTable(): Order | null {
    this.ordersInTable ??= new Set(
      this.column().flatMap((text) => {
        const stamp = stampOf(text)
        return (stamp && provenOrder(stamp)) ?? []
      }),
    )
    return this.ordersInTable.size === 1 ? [...this.ordersInTable][0] : null
  }
}
