import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { format } from 'prettier'
import { expect, test } from 'vitest'
import { passMarginByPeak } from '../../src/main/orbit/pass-margin'
import { dishSchema } from '../../src/shared/orbit'
import { fallsShort } from '../../src/shared/pass-margin'
import { SPACECRAFT } from '../../src/shared/spacecraft'
import { thresholdEsN0Db } from '../../src/shared/thresholds'
import { stationSampleRateHz } from '../../src/shared/tuning'
import { ROOT } from '../support/needs'

const MASK_DEG = 5
const HEADING = ['Satellite', 'Radio', 'Sample rate', 'Threshold', 'Clear sky', "NASA's worst case"]
/** Each with its source and its top rate. */
const RADIOS = [
  ['HackRF', 'hackrf', 20e6],
  ['LimeSDR Mini', 'soapy:', 30.72e6],
  ['bladeRF 2.0, LimeSDR, USRP B200', 'soapy:', null],
]

function smallestDish(link, sampleRateHz, sky) {
  for (let centimetres = 20; ; centimetres += 5) {
    const dish = dishSchema.parse({ diameterM: centimetres / 100, sky })
    const outlook = passMarginByPeak({ link, sampleRateHz, dish, minElevationDeg: MASK_DEG })(90)
    if (!fallsShort(outlook) && outlook.margin.elevationDeg === MASK_DEG) return `${dish.diameterM.toFixed(2)} m`
  }
}

test('building-a-station.md gives the dish that the budget and the thresholds call for', async () => {
  const rows = SPACECRAFT.filter(({ retired }) => !retired).flatMap(({ name, link }) =>
    RADIOS.map(([radio, source, topRateHz]) => {
      const rateHz = stationSampleRateHz({ source, sampleRateHz: null }, link, topRateHz)
      const dishes = ['clear', 'worst-case'].map((sky) => smallestDish(link, rateHz, sky))
      return [name, radio, `${rateHz / 1e6} Msps`, `${thresholdEsN0Db(link, rateHz).toFixed(2)} dB`, ...dishes]
    }),
  )
  const lines = [HEADING, HEADING.map(() => '-'), ...rows].map((cells) => `| ${cells.join(' | ')} |`)
  const computed = await format(lines.join('\n'), { parser: 'markdown' })
  const page = readFileSync(join(ROOT, 'docs/building-a-station.md'), 'utf8').replaceAll('\r\n', '\n')
  expect(/^\| Satellite +\| Radio .*\n(\|.*\n)+/m.exec(page)?.[0], `The table should be:\n\n${computed}\n`).toBe(
    computed,
  )
})
