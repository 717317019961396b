// A stream of noise in real time, and places under the Sun as it is now, for tests of the built station.
import { onTestFinished } from 'vitest'
import { sunDirection } from '../../src/main/orbit/sun'
import { listen } from '../rotator/rotctld'
import { randomFrom } from '../support/signal'

/** The Sun stands at 45° in the south or the north there, or as far below the horizon. */
export function placeBySun(isUp = true) {
  const [x, y, z] = sunDirection(Date.now()).map((value) => (isUp ? value : -value))
  const degrees = (radians) => (radians * 180) / Math.PI
  return { latDeg: degrees(Math.asin(z)) + 45, lonDeg: degrees(Math.atan2(y, x)), altM: 0 }
}

/** 1 Msps of cs8 on loopback. `setLevel` takes the RMS in steps of the converter. */
export async function noiseServer(rms) {
  const random = randomFrom(2)
  const noise = Float32Array.from(
    { length: 100_000 },
    () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random()),
  )
  let block
  const setLevel = (level) => {
    block = new Uint8Array(
      Int8Array.from(noise, (value) => Math.max(-127, Math.min(127, Math.round(level * value)))).buffer,
    )
  }
  setLevel(rms)
  const server = await listen((socket) => {
    const timer = setInterval(() => socket.write(block), 50)
    socket.on('error', () => {}).on('close', () => clearInterval(timer))
  })
  onTestFinished(() => void server.close())
  return { source: `tcp://127.0.0.1:${server.address().port}`, setLevel }
}
