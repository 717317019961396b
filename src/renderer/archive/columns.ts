// The columns of the archive's table of passes, and its sorting.
import type { ArchiveEntry } from '../../shared/archive'
import { bytes, count, decibels, degrees } from '../text/quantities'
import { duration } from '../text/times'

export interface Column {
  title: string
  key(entry: ArchiveEntry): string | number | null
  /** The cell's text. Only numeric columns have it. */
  figure?(entry: ArchiveEntry): string
}

export const KIND_LABELS: Record<ArchiveEntry['kind'], string> = { live: 'Live', demo: 'Demo', replay: 'Replay' }

export const COLUMNS: Column[] = [
  { title: 'Time (UTC)', key: (entry) => entry.time },
  { title: 'Satellite', key: (entry) => entry.spacecraft },
  { title: 'Outcome', key: (entry) => (entry.state === 'busy' ? 'in-progress' : entry.outcome) },
  { title: 'Peak', key: (entry) => entry.maxElevationDeg, figure: (entry) => degrees(entry.maxElevationDeg) },
  { title: 'Length', key: (entry) => entry.signalSeconds, figure: (entry) => duration(entry.signalSeconds) },
  { title: 'Es/N0', key: (entry) => entry.esN0Db, figure: (entry) => decibels(entry.esN0Db) },
  { title: 'Frames', key: (entry) => entry.goodFrames, figure: (entry) => count(entry.goodFrames) },
  { title: 'Size', key: (entry) => entry.sizeBytes, figure: (entry) => bytes(entry.sizeBytes) },
]

/** Passes that lack the value come last either way. */
export function sortedBy(entries: ArchiveEntry[], column: Column, ascending: boolean): ArchiveEntry[] {
  return entries.toSorted((first, second) => {
    const [a, b] = [column.key(first), column.key(second)]
    if (a === null || b === null) return Number(a === null) - Number(b === null)
    return (Number(a > b) - Number(a < b)) * (ascending ? 1 : -1)
  })
}
