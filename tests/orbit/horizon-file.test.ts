import { expect, it } from 'vitest'
import { parseHorizon } from '../../src/main/orbit/horizon-file'

const parse = (text) => parseHorizon('hill.csv', Buffer.from(text))

it.each([
  ['commas', '0,2\n120,7.5\n240,3'],
  ['commas and spaces', '0, 2\n120, 7.5\n240, 3'],
  ['spaces and decimal commas', '0 2\n 120  7,5\n240 3,0'],
  ['a title, a header, semicolons and empty rows', '2026 survey, roof\nAzimut;Élévation\n\n0;2\n;\n120;7,5;\n240;3\n'],
  ['columns in another order', 'point,elevation,azimuth,note\n1,2,0,\n2,7.5,120,"oak, tall"\n3,3,240,'],
  ['degree signs, comments and no order', '# roof\nAz (deg)\tEl (deg)\n240°\t3° # shed\n0°\t2°\n120°\t7.5°'],
  ['quoted decimal commas', '"0","2"\n"120","7,5"\n"240","3"'],
])('reads a horizon profile with %s', (_, text) => {
  expect(parse(text).map((point) => [point.azimuthDeg, point.elevationDeg])).toEqual([
    [0, 2],
    [120, 7.5],
    [240, 3],
  ])
})

it.each([
  ['commas for both jobs', '0,2\n120,7,5\n240,3', 'line 2: "120,7,5" has more numbers than columns'],
  ['a typing error', '0,2\n12O,7\n240,3', 'line 2: "12O,7" is not an azimuth'],
  ['a typing error in the first row', 'O,2\n120,7\n240,3', 'line 1'],
  ['swapped columns', '2,0\n7,120\n3,240', 'line 2: elevation 120 is beyond 90°. Put azimuth first'],
  ['azimuths that may count from south', '-120,2\n0,7\n120,3', 'line 1: azimuth -120'],
  ['radians', '0,0.1\n2.1,0.2\n4.2,0.1', 'from azimuth 4.2° round to 0°'],
  ['no rows', 'azimuth,elevation\n', 'has no rows'],
  ['too many rows', Array.from({ length: 7200 }, (_, at) => `${at / 20},1`).join('\n'), 'the limit is 3601'],
])('refuses a horizon profile with %s', (_, text, cause) => {
  expect(() => parse(text)).toThrow(cause)
})
