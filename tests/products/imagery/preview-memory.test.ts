import { expect, it } from 'vitest'
import { ScanDecoder } from '../../../src/main/instruments/viirs/decode'
import { BandSubsamples } from '../../../src/main/products/imagery/band-subsamples'
import { locate } from '../../../src/main/products/imagery/navigation'
import { Preview } from '../../../src/main/products/imagery/preview'
import { composites } from '../../../src/main/products/imagery/recipes'
import { retainedBytes } from '../../support/memory'
import { assemble, simulatePass } from '../../support/viirs'

it('the live picture keeps under 1 MB more at the end of a pass than after its first minute', () => {
  const day = simulatePass({ latDeg: 41, lonDeg: 13, count: 1 })
  const [scan] = assemble(day.scans.flat()).scans
  const decoded = new ScanDecoder().decode(scan.bands)
  const choices = composites(true, () => 1)
  const strip = locate({ ...scan, slot: 0 }, day.states)
  const samples = new BandSubsamples()
  const preview = new Preview('NOAA-20', samples)
  const retained = []
  for (let slot = 0; slot <= 400; slot++) {
    for (const band of choices[0].bands) samples.add(slot, decoded.get(band), 'NOAA-20')
    expect(preview.paint({ ...strip, slot }, choices, decoded).title).toBe('True colour')
    if (slot === 34 || slot === 400) retained.push(retainedBytes())
  }
  expect(retained[1] - retained[0]).toBeLessThan(1e6)
})
