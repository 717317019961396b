// `hrd devices`: lists the radios that are plugged in, and what stops each from working.
import type { Command } from 'commander'
import { LINKS } from '../../shared/links'
import type { DeviceList, RadioDevice } from '../../shared/radio'
import { RADIO_KINDS } from '../../shared/radio-kinds'
import { printJson } from './output'

function describe({ label, source, maxSampleRateHz, links, gainStages, antennas, problem }: RadioDevice): string {
  const rows = {
    Source: source,
    'Top rate': maxSampleRateHz && `${maxSampleRateHz / 1e6} Msps`,
    Receives: links.map((id) => LINKS[id].label).join('; '),
    Gains: gainStages.map(({ name, minDb, maxDb }) => `${name} ${minDb} to ${maxDb} dB`).join(', '),
    Antennas: antennas.join(', '),
    State: problem ?? 'Ready.',
  }
  const lines = Object.entries(rows).flatMap(([name, text]) => (text ? `  ${name.padEnd(9)} ${text}` : []))
  return [label, ...lines].join('\n')
}

function printList({ devices, drivers }: DeviceList): void {
  const none = 'No radio is plugged in. "hrd receive --source demo --out pass" needs none.'
  console.log(`${devices.map(describe).join('\n\n') || none}\n`)
  for (const { name, detail } of drivers) console.log(`${RADIO_KINDS[name].driverLabel}: ${detail}`)
}

export function addDevices(program: Command): void {
  program
    .command('devices')
    .description('list the radios that are plugged in, and what stops each from working')
    .option('--json', 'print the list as JSON')
    .action(async ({ json }: { json?: true }) => {
      const { listDevices } = await import('../sources/devices')
      const list = await listDevices()
      if (json) printJson(list)
      else printList(list)
    })
}
