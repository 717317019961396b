// Times as the console prints them: UTC, unless the text itself names another zone.
type Moment = number | string

const iso = (moment: Moment): string => new Date(moment).toISOString()
const twoDigits = (value: number): string => String(value).padStart(2, '0')
const days = new Intl.DateTimeFormat('en-GB', { timeZone: 'UTC', weekday: 'short', day: 'numeric', month: 'short' })
const local = new Intl.DateTimeFormat('en-GB', {
  weekday: 'short',
  hour: '2-digit',
  minute: '2-digit',
  timeZoneName: 'short',
})

export const utcDate = (moment: Moment): string => iso(moment).split('T')[0]
export const utcTime = (moment: Moment): string => iso(moment).slice(-13, -5)
export const utcMinute = (moment: Moment): string => utcTime(moment).slice(0, 5)
export const utcDay = (moment: Moment): string => days.format(new Date(moment))
export const utcStamp = (moment: Moment): string => `${utcDate(moment)} ${utcMinute(moment)} UTC`
export const localTime = (moment: Moment): string => local.format(new Date(moment))

/** 4:05, 1:04:05, or 2 d 3 h. */
export function duration(seconds: number): string {
  const whole = Math.max(0, Math.floor(seconds))
  const hours = Math.floor(whole / 3600)
  const minutes = Math.floor(whole / 60) % 60
  if (hours >= 24) return `${Math.floor(hours / 24)} d ${hours % 24} h`
  return `${hours > 0 ? `${hours}:${twoDigits(minutes)}` : minutes}:${twoDigits(whole % 60)}`
}
