// Sends the station's changes to one console, one update at a time. Nothing is queued: each update is computed from
// what that console has not yet been sent.
import type { Update } from '../../../shared/contract'
import type { Station } from '../station'
import type { BoundedLog } from '../bounded-log'

/** The most items of each list in one update, which keeps an update under about a megabyte. */
const MAX_ITEMS = { history: 2000, strips: 48, log: 1000 }
const RUN_FIELDS = ['prediction', 'telemetry', 'frontEnd', 'products'] as const

export class UpdateSender {
  private sent: Update = {}
  private cursors = { history: 0, strips: 0, log: 0 }
  private fresh = true
  private busy = false
  private closed = false
  private readonly cancel: () => void

  constructor(
    private readonly station: Station,
    private readonly send: (update: Update) => Promise<unknown>,
  ) {
    this.cancel = station.events.onChange(() => this.wake())
    this.wake()
  }

  close(): void {
    this.closed = true
    this.cancel()
  }

  private wake(): void {
    if (this.busy) return
    this.busy = true
    // Sending is deferred, so that changes made in one turn of the event loop go out as one update.
    setImmediate(async () => {
      for (let update = this.next(); update; update = this.next()) {
        // If the console fails to handle one update, it is still sent the next.
        await this.send(update).catch(() => {})
      }
      this.busy = false
    })
  }

  private next(): Update | null {
    if (this.closed) return null
    const { state, settings, events, receiver } = this.station
    const { run } = receiver
    const update: Update = this.fresh ? { fresh: true } : {}
    this.fresh = false
    if (run?.info.id !== this.sent.run?.id) {
      this.cursors = { ...this.cursors, history: 0, strips: 0 }
      RUN_FIELDS.forEach((field) => (this.sent[field] = undefined))
    }

    const setIfChanged = <Field extends keyof Update>(field: Field, value: Update[Field]): void => {
      if (value !== this.sent[field]) update[field] = this.sent[field] = value
    }
    setIfChanged('state', state)
    if (update.state) update.state = { ...state, nowMs: Date.now() }
    setIfChanged('settings', settings.now)
    setIfChanged('sun', this.station.commissioning.session)
    setIfChanged('run', run?.info ?? null)
    RUN_FIELDS.forEach((field) => setIfChanged(field, run?.[field] ?? null))

    const appendNew = <Item>(field: keyof typeof MAX_ITEMS, log: Pick<BoundedLog<Item>, 'read'> | undefined): void => {
      const { items = [], cursor = 0 } = log?.read(this.cursors[field], MAX_ITEMS[field]) ?? {}
      this.cursors[field] = cursor
      if (items.length > 0) Object.assign(update, { [field]: items })
    }
    appendNew('history', run?.monitor.history)
    appendNew('strips', run?.strips)
    appendNew('log', events.log)
    return Object.keys(update).length > 0 ? update : null
  }
}
