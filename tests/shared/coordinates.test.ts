import fc from 'fast-check'
import { expect, it } from 'vitest'
import { formatPlace, parseAltitude, parseLatitude, parseLongitude } from '../../src/shared/coordinates'

it.each([
  '43.07',
  '43,07',
  '+43.07°',
  ' 43.07\u00a0N',
  'n 43,070',
  '43° 4.2′ N',
  `43°04'12"N`,
  '43 4 12',
  '43:04:12',
  '43º 4’ 12’’ north',
])('reads the latitude %s', (text) => expect(parseLatitude(text).value).toBeCloseTo(43.07, 9))

it.each(['-89.41', '−89,41', '89.41 W', 'W89.41', `-89° 24.6'`, '89 24 36 west', '270.59', '270.59 E'])(
  'reads the longitude %s',
  (text) => expect(parseLongitude(text).value).toBeCloseTo(-89.41, 9),
)

it('keeps the sign of less than a degree', () => expect(parseLongitude(`-0° 30'`).value).toBe(-0.5))

it.each([
  [parseLatitude, '', 'write one value'],
  [parseLatitude, '43.07, -89.41', 'write one value'],
  [parseLatitude, '4304.2', 'write one value'],
  [parseLatitude, '43.07 89.41', 'only its last part may have decimals'],
  [parseLatitude, '91', 'beyond 90°'],
  [parseLatitude, '89.41 W', 'takes N or S'],
  [parseLatitude, `43° 70'`, 'under 60'],
  [parseLongitude, '-89.41 W', 'both a minus sign and W'],
  [parseLongitude, '190 W', 'beyond 180°'],
  [parseAltitude, '1,250', 'a few metres or thousands'],
  [parseAltitude, '12000', 'from -500 to 9000'],
])('refuses what is ambiguous or wrong (%#: %s)', (parse, text, cause) => expect(parse(text).problem).toContain(cause))

it('reads heights', () => {
  expect(['300', '300,5 m', '1000 ft', '18 ft', '-20'].map((text) => parseAltitude(text).value)).toEqual([
    300, 300.5, 304.8, 5.5, -20,
  ])
})

it('reads back what it shows, and gives any text a value in range or a reason', () => {
  const degrees = (max) => fc.double({ min: -max, max, noNaN: true })
  const roundTrip = fc.property(degrees(90), degrees(180), (latDeg, lonDeg) => {
    const [lat, lon] = formatPlace({ latDeg, lonDeg }).split(', ')
    expect([parseLatitude(lat).value, parseLongitude(lon).value]).toEqual([
      expect.closeTo(latDeg, 3),
      expect.closeTo(lonDeg, 3),
    ])
  })
  const anyText = fc.property(fc.string({ unit: fc.constantFrom(...`0159.,°'": -NW`) }), (text) => {
    const { value, problem } = parseLongitude(text)
    return problem !== undefined || Math.abs(value) <= 180
  })
  fc.assert(roundTrip, { seed: 1 })
  fc.assert(anyText, { seed: 1, numRuns: 3000 })
})
