// Writes attributes in the form of the JPSS ground system, and words the errors of HDF5, for raw and sensor data records.
import type { Dataset, Group } from 'h5wasm/node'
import { messageOf } from '../../system/errors'
import type { Attributes } from './attributes'

/** RT-STPS pads the names of packet types to this size. */
const LIST_TEXT_BYTES = 17

export function annotate(target: Group | Dataset, attributes: Attributes): void {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'string') target.create_attribute(name, [value], [1, 1], `A${value.length}`)
    else if (Array.isArray(value)) target.create_attribute(name, value, [value.length, 1], `A${LIST_TEXT_BYTES}`)
    else target.create_attribute(name, value, [value.length, 1])
  }
}

/** HDF5 reports a whole call stack; the system's own words are in its last entry. */
export function causeOf(error: unknown): string {
  const message = messageOf(error)
  return /error message = '([^']*)'/.exec(message)?.[1] ?? message.split('\n')[0]
}
