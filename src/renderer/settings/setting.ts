// Binds one value of the station's settings to a form field, with its validation and saving.
import type { z } from 'zod'
import { type Settings, settingsSchema } from '../../shared/settings'
import { useStationStore } from '../state/station'
import { clearFaults } from '../state/toasts'

/** One value of the settings, as a field needs it. */
export interface Setting<T> {
  value: T
  /** Why the station would refuse this value, if it would. */
  check(value: T): z.core.$ZodIssue | undefined
  save(value: T): Promise<void>
}

type Section = 'mask' | 'dish' | 'orbitSources' | 'converter' | 'radio' | 'rotator' | 'products' | 'folders'

function bind<T>(value: T, change: (current: Settings, value: T) => Partial<Settings>): Setting<T> {
  const store = useStationStore()
  return {
    value,
    check: (next) => settingsSchema.safeParse(change(store.settings, next)).error?.issues[0],
    save(next) {
      clearFaults()
      return store.save((current) => change(current, next))
    },
  }
}

export function setting<S extends Section, K extends keyof Settings[S]>(section: S, name: K): Setting<Settings[S][K]> {
  const settings: Settings = useStationStore().settings
  return bind(settings[section][name], (current, value) => ({ [section]: { ...current[section], [name]: value } }))
}

export function loneSetting<K extends 'stationName' | 'record' | 'showRetired'>(name: K): Setting<Settings[K]> {
  return bind(useStationStore().settings[name], (_, value) => ({ [name]: value }))
}

/** `show` puts a limit into the field's own unit. */
export function explain(issue: z.core.$ZodIssue, show: (limit: number) => string = String): string {
  if (issue.code === 'invalid_type' && issue.expected === 'int') return 'Write a whole number.'
  if (issue.code !== 'too_small' && issue.code !== 'too_big') return issue.message
  if (issue.origin === 'string')
    return issue.code === 'too_big' ? `Keep it to ${issue.maximum} characters.` : 'This cannot be empty.'
  return issue.code === 'too_big'
    ? `It can be at most ${show(Number(issue.maximum))}.`
    : `It must be at least ${show(Number(issue.minimum))}.`
}
