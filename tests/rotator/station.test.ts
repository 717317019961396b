import { describe, expect, it } from 'vitest'
import { armComing, comingPass } from '../support/coming-pass'
import { lacksTool } from '../support/needs'
import { dataFrames, frameServer, homeWith, serve, sizeOf, until } from '../support/station'
import { startRotctld } from './rotctld'

describe.skipIf(lacksTool('rotctld'))('a station with a rotator', () => {
  it('steers through an armed pass, and goes on receiving while rotctld is down', async () => {
    const { port, kill } = await startRotctld()
    const receiver = await frameServer()
    const { station, view } = await serve(homeWith({ radio: receiver.radio, rotator: { enabled: true, port } }))
    await armComing(station, comingPass({ inSeconds: 0, lasting: 400 }))
    await until(
      () => view.run && view.state.rotator.activity === 'tracking' && view.state.rotator.position.elevationDeg > 2,
    )
    expect(view.state.rotator.target.elevationDeg).toBeGreaterThan(15)

    await kill()
    await until(() => view.state.rotator.connection === 'lost')
    const frames = dataFrames(50)
    await receiver.send(frames)
    await until(() => sizeOf(view.state.folders.archive, view.run.passId, 'frames.cadu') >= frames.length - 1024)

    await startRotctld(port)
    await until(() => view.state.rotator.connection === 'connected')
    expect(view.state.rotator).toMatchObject({ activity: 'tracking', problem: null })
    await station.stop()
    await until(() => view.state.rotator.activity === 'parking')
  })
})
