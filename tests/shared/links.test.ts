// Holds every row of the table of links to the limits in docs/extending.md, and sends it through the receiver.
import { describe, expect, test } from 'vitest'
import { LINKS } from '../../src/shared/links'
import { roundTrip } from '../support/signal'

const links = Object.values(LINKS)

describe.each(links)('the link $id', (link) => {
  const others = links.filter((other) => other !== link)

  test('has a CADU of an ASM and one to eight whole codewords', () => {
    expect([1, 2, 3, 4, 5, 6, 7, 8]).toContain(link.interleaveDepth)
    expect(link.caduBytes).toBe(4 + 255 * link.interleaveDepth)
  })

  test('can be told from the others by its waveform', () => {
    const waveformOf = ({ staggered, symbolRateHz }) => ({ staggered, symbolRateHz })
    expect(others.map(waveformOf)).not.toContainEqual(waveformOf(link))
  })

  test('has the layout of any other link with CADUs of its length', () => {
    const differs = (other) =>
      other.insertZoneBytes !== link.insertZoneBytes || other.trailerBytes !== link.trailerBytes
    expect(others.filter((other) => other.caduBytes === link.caduBytes && differs(other))).toEqual([])
  })

  test('is recognized and decoded at its usual rate', () => {
    const received = roundTrip(40, { link: link.id, sampleRateHz: link.usualSampleRateHz })
    expect(received).toMatchObject({ link: link.id, exact: 40, wrong: 0 })
  })
})
