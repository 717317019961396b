// The parts of the program that the sounders' benchmark uses, loaded together: a pass of CrIS, ATMS and the diary
// alone, and the scene that it shows.
import { crisSight } from '../../src/main/instruments/sounder-geometry'
import { atmsGenerator } from '../../src/main/simulator/atms-packets'
import { atmsScene } from '../../src/main/simulator/atms-scene'
import { crisGenerator } from '../../src/main/simulator/cris-packets'
import { crisScene } from '../../src/main/simulator/cris-scene'
import { diaryGenerator } from '../../src/main/simulator/diary-packets'
import { NoisePackets } from '../../src/main/simulator/noise-packets'
import { flightOf } from '../../src/main/simulator/payload'
import { SPACECRAFT } from '../../src/shared/spacecraft'

export { brightnessKelvin } from '../../src/main/instruments/cris/planck'
export { opacityAt, sceneKelvin } from '../../src/main/simulator/cris-scene'

let flight

/** Yields the packets of each second. */
export function* sounderPackets(startMs, seconds) {
  flight = flightOf({ startMs })
  const noise = new NoisePackets(1)
  const feeds = [
    diaryGenerator(SPACECRAFT[1], startMs, flight),
    atmsGenerator(startMs, atmsScene(flight), noise),
    crisGenerator(startMs, noise, crisScene(flight)),
  ].map((packets) => ({ packets, next: packets.next().value }))
  for (let second = 1; second <= seconds; second++) {
    const due = []
    for (const feed of feeds)
      for (; feed.next.dueMs < startMs + second * 1000; feed.next = feed.packets.next().value) due.push(feed.next.bytes)
    yield Buffer.concat(due)
  }
}

/** The temperature under a spot of a CrIS scan, in the pass that was generated last. */
export const surfaceAt = (timeMs, spot) =>
  crisScene(flight)(timeMs, [crisSight(Math.floor(spot / 9) + 1, (spot % 9) + 1)])[0]
