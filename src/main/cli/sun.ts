// `hrd sun`: finds the Sun with the dish, and measures G/T, the beamwidth and the pointing offsets on it.
import { InvalidArgumentError, type Command } from 'commander'
import { SAMPLE_FORMATS } from '../../shared/formats'
import { FLUX_RANGE_SFU } from '../../shared/solar-flux'
import type { SolarFlux } from '../../shared/sun-session'
import { numberFrom } from './arguments'
import { withLocationFlags } from './prediction-flags'
import { withRadioFlags } from './radio-flags'
import { rotatorFlag } from './steering-flags'
import type { SunFlags } from './sun-run'

function parseFlux(text: string): SolarFlux {
  const sfu = numberFrom(FLUX_RANGE_SFU.least, FLUX_RANGE_SFU.most)
  if (!text.includes('=')) return { kind: 'ground', sfu: sfu(text) }
  const pairs = text.split(',').map((pair) => pair.split('=').map((part) => part.trim()))
  const [low, high] = ['4995', '8800'].map((megahertz) => pairs.find(([name]) => name === megahertz))
  if (pairs.length !== 2 || low?.length !== 2 || high?.length !== 2)
    throw new InvalidArgumentError("Write it as 250, or as an observatory's two values, such as 4995=180,8800=290.")
  return { kind: 'observatory', at4995Sfu: sfu(low[1]), at8800Sfu: sfu(high[1]) }
}

export function addSun(program: Command): void {
  const command = program
    .command('sun')
    .description('find the Sun with the dish, and measure G/T, beamwidth and pointing. A shiny dish burns its feed')
  withLocationFlags(withRadioFlags(command, SAMPLE_FORMATS).addOption(rotatorFlag()))
    .option('--flux <sfu>', 'at 7812 MHz on the ground, or as 4995=180,8800=290 (default: a quiet Sun)', parseFlux)
    .option('--no-keep', "do not add the result to the station's measurements")
    .option('--json', 'print JSON')
    .action(async (flags: SunFlags) => (await import('./sun-run')).measureOnSun(flags))
}
