// The flags that name a rotator and the satellite that it is to follow.
import { InvalidArgumentError, Option, type Command } from 'commander'
import type { CataloguedSpacecraft } from '../../shared/spacecraft'
import { parseSatellite, withPlaceFlags, type SiteFlags } from './prediction-flags'

export interface RotatorAddress {
  host: string
  port: number
}

export interface SteeringFlags extends Omit<SiteFlags, 'from' | 'json'> {
  rotator?: RotatorAddress
  satellite?: CataloguedSpacecraft
  peak?: boolean
}

const ROTCTLD_PORT = 4533

/** `HOST:PORT`, or `HOST` for rotctld's usual port. An IPv6 address stands in brackets. */
export function parseRotatorAddress(text: string): RotatorAddress {
  const [, bracketed, name, digits] = /^(?:\[([\da-f:.]+)\]|([\w.-]{1,253}))(?::(\d+))?$/i.exec(text.trim()) ?? []
  const [host, port] = [bracketed ?? name, Number(digits ?? ROTCTLD_PORT)]
  if (host === undefined || /^\d+$/.test(host) || port < 1 || port > 65_535)
    throw new InvalidArgumentError(`Write it as HOST:PORT, such as 127.0.0.1:${ROTCTLD_PORT}.`)
  return { host, port }
}

export const rotatorFlag = (): Option =>
  new Option('--rotator <host:port>', "where rotctld listens (default: the station's rotator)").argParser(
    parseRotatorAddress,
  )

export function withSteeringFlags(command: Command): Command {
  command
    .option('--satellite <norad>', 'the satellite to follow, by catalogue number or name', parseSatellite)
    .addOption(rotatorFlag())
    .option('--peak', "search for the signal and keep on its peak (default: the station's setting)")
    .option('--no-peak', 'steer by the prediction alone')
  return withPlaceFlags(command)
}
