// Matches a source address to the radios that were found.
import type { DeviceList, RadioDevice } from './radio'
import { parseSourceAddress } from './source-address'

/** The radio that a `source` setting would open. */
export function deviceFor(source: string, { devices }: DeviceList): RadioDevice | null {
  const address = parseSourceAddress(source)
  const wanted = address && 'args' in address ? address.args.split(',').map((pair) => pair.trim()) : []
  const candidates = devices.filter(
    ({ driver, serial, source: own }) =>
      driver === address?.kind &&
      ('serial' in address
        ? (serial ?? '').endsWith(address.serial ?? '')
        : wanted.every((pair) => !/^(driver|serial)=/.test(pair) || own.includes(pair))),
  )
  return candidates.find(({ problem }) => problem === null) ?? candidates[0] ?? null
}
