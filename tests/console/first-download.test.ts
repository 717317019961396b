import { once } from 'node:events'
import { createServer } from 'node:http'
import { describe, expect, onTestFinished, test } from 'vitest'
import { fleet, OMM, ommRecord, PLACE } from '../support/orbits'
import { readJson } from '../support/station'
import { button, eventually, inspect, lacksChromium, start } from './support'

/** Opens the first page of a station whose download address is a loopback server, and presses the button. */
async function clickDownload(answer) {
  const requests = []
  const server = createServer(({ url }, response) => (requests.push(url), answer(response))).listen(0, '127.0.0.1')
  await once(server, 'listening')
  onTestFinished(() => void server.close().closeAllConnections())
  const host = `127.0.0.1:${server.address().port}`
  const { page, home } = await start({ settings: { location: PLACE, orbitSources: { url: `http://${host}/gp` } } })
  const download = button(page, `Download from ${host}`)
  await download.waitFor()
  expect(requests).toEqual([])
  await download.click()
  return { page, home, requests }
}

describe.skipIf(lacksChromium())('the first start', () => {
  test('gets its elements in one click, and keeps them current', async () => {
    const elements = OMM.json(fleet({ epochMs: Date.now() }).map(ommRecord))
    const { page, home, requests } = await clickDownload((response) => response.end(elements))
    await eventually(() => button(page, 'See the passes').isEnabled()).toBe(true)
    await inspect(page, 'welcome-downloaded')
    expect([requests, readJson(home, 'settings.json').orbitSources.download]).toEqual([['/gp'], true])
  })

  test('shows a refusal, and says that downloads have stopped', async () => {
    const { page, requests } = await clickDownload((response) => response.writeHead(403).end())
    await page.getByText(/answered HTTP 403/).waitFor()
    await page.getByText(/Orbit data is no longer downloaded/).waitFor()
    await inspect(page, 'welcome-refused')
    expect(requests).toEqual(['/gp'])
  })
})
