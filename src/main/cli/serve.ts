// `hrd serve`: runs the station, and serves its console to a browser on loopback.
import type { Command } from 'commander'
import { integerFrom } from './arguments'
import { warn } from './output'
import { onInterrupt } from './interrupt'

/** Runs the station and its server until the process is told to end. */
export async function serve(port: number, onListening: (url: string) => void = () => {}): Promise<void> {
  const [{ Station }, { stationFolder }, { keepAwakeByHelper }, { serveConsole }] = await Promise.all([
    import('../station/station'),
    import('../station/home'),
    import('../station/keep-awake'),
    import('../server/server'),
  ])
  const station = await Station.open({ folder: stationFolder(), keepAwake: keepAwakeByHelper })
  try {
    station.state.notices.forEach(warn)
    const server = await serveConsole(station, port)
    const interrupted = new Promise<void>((resolve) => onInterrupt(resolve))
    console.log(server.url)
    console.error(`Open that address in a browser. The station folder is ${station.folder}. Ctrl-C stops the station.`)
    onListening(server.url)
    await interrupted
    await server.close()
  } finally {
    await station.close()
  }
}

export function addServe(program: Command): void {
  program
    .command('serve')
    .description('serve the console on loopback, and print its address')
    .option('--port <number>', 'the port; 0 takes a free one', integerFrom(0, 65_535), 0)
    .action(({ port }: { port: number }) => serve(port))
}
