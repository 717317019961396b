// The station's event hub: its log, its notices to the operator, and a signal to listeners whenever its state changes.
import type { LogEntry } from '../../shared/history'
import type { StationState } from '../../shared/state'
import { BoundedLog } from './bounded-log'

const MOST_LOG_ENTRIES = 1000
const MOST_NOTICES = 20

export class StationEvents {
  readonly log = new BoundedLog<LogEntry>(MOST_LOG_ENTRIES)
  notices: string[] = []
  revisions: StationState['revisions'] = { schedule: 0, archive: 0, devices: 0, pointing: 0 }
  private readonly listeners = new Set<() => void>()

  /** Returns a function that removes the listener. */
  onChange(listener: () => void): () => void {
    this.listeners.add(listener)
    return () => this.listeners.delete(listener)
  }

  /** Tells the listeners of a change. `list` names a list that consoles must fetch again. */
  changed(list?: keyof StationState['revisions']): void {
    if (list) this.revisions = { ...this.revisions, [list]: this.revisions[list] + 1 }
    this.listeners.forEach((listener) => listener())
  }

  logEntry(entry: LogEntry): void {
    this.log.push(entry)
    this.changed()
  }

  logMessage(level: LogEntry['level'], text: string): void {
    this.logEntry({ time: new Date().toISOString(), level, text })
  }

  /** Logs a warning, and keeps it on the operator's screen until it is dismissed. */
  notice(text: string): void {
    this.notices = [...this.notices.filter((other) => other !== text), text].slice(-MOST_NOTICES)
    this.logMessage('warning', text)
  }

  dismiss(text: string): void {
    this.notices = this.notices.filter((other) => other !== text)
    this.changed()
  }
}
