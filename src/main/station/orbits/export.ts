// Exports the pass schedule as CSV or iCalendar. Outage notices that the operator pasted stay plain text in both.
import ical from 'ical-generator'
import Papa from 'papaparse'
import { formatPlace } from '../../../shared/coordinates'
import type { Location, Pass, ScheduleFormat } from '../../../shared/orbit'
import { marginRemarks, remarksOn } from '../../../shared/pass-remarks'
import { toNearestSecond } from '../../../shared/pass-time'

const utc = (timeMs: number): string => new Date(toNearestSecond(timeMs)).toISOString().replace('.000', '')
const tenths = (value: number): number => Number(value.toFixed(1))
const printable = (text: string): string => text.replace(/\r\n?/g, '\n').replace(/[^\P{Cc}\n]/gu, ' ')

const COLUMNS: Record<string, (pass: Pass) => string | number> = {
  satellite: (pass) => pass.satellite,
  norad_id: (pass) => pass.noradId,
  rise_utc: (pass) => utc(pass.aosMs),
  peak_utc: (pass) => utc(pass.tcaMs),
  set_utc: (pass) => utc(pass.losMs),
  max_elevation_deg: (pass) => tenths(pass.maxElevationDeg),
  rise_azimuth_deg: (pass) => tenths(pass.aosAzimuthDeg),
  peak_azimuth_deg: (pass) => tenths(pass.tcaAzimuthDeg),
  set_azimuth_deg: (pass) => tenths(pass.losAzimuthDeg),
  direction: (pass) => pass.direction,
  light: (pass) => (pass.daylight ? 'day' : 'night'),
  remarks: (pass) => remarksOn(pass).join('; '),
  outage_notice: (pass) => printable(pass.outage?.notice ?? ''),
  outlook: (pass) => marginRemarks(pass).join(),
}

function toCsv(passes: Pass[]): string {
  const rows = passes.map((pass) => Object.values(COLUMNS).map((cell) => cell(pass)))
  // The byte order mark makes Excel read UTF-8. Papa Parse's own pattern for formulas misses cells of several lines.
  return `\ufeff${Papa.unparse([Object.keys(COLUMNS), ...rows], { escapeFormulae: /^\s*[=+\-@]/ })}\r\n`
}

function toCalendar(passes: Pass[], location: Location | null): string {
  const calendar = ical({ name: 'JPSS passes', prodId: { company: 'HRD Station', product: 'hrd' } })
  for (const pass of passes) {
    const lines = [
      `Rise ${utc(pass.aosMs)} at azimuth ${Math.round(pass.aosAzimuthDeg)}°`,
      `Peak ${utc(pass.tcaMs)} at azimuth ${Math.round(pass.tcaAzimuthDeg)}°`,
      `Set ${utc(pass.losMs)} at azimuth ${Math.round(pass.losAzimuthDeg)}°`,
      ...remarksOn(pass),
      ...marginRemarks(pass),
      printable(pass.outage?.notice ?? ''),
    ]
    calendar.createEvent({
      // The id holds only the hour of the peak, so that a later export nearly always updates the event instead of
      // doubling it.
      id: `${pass.noradId}-${utc(pass.tcaMs).slice(0, 13)}@hrd-station`,
      start: new Date(utc(pass.aosMs)),
      end: new Date(utc(pass.losMs)),
      summary: `${pass.satellite}, ${Math.round(pass.maxElevationDeg)}°, ${pass.direction}, ${pass.daylight ? 'day' : 'night'}`,
      description: lines.join('\n').trim(),
      location: location && formatPlace(location),
    })
  }
  return `${calendar.toString()}\r\n`
}

export function exportSchedule(passes: Pass[], format: ScheduleFormat, location: Location | null): string {
  return format === 'csv' ? toCsv(passes) : toCalendar(passes, location)
}
