// `npm run dev`: the console from its sources, with hot reload, on a real station. It starts `hrd serve`, or joins the
// station whose address it is given: npm run dev -- 'http://127.0.0.1:PORT/?token=…'
//
// Vite serves the page and passes the socket and the pass folders on to the station. It adds no token and rewrites no
// header, so the station checks the browser's own token, Host and Origin, as it does through an SSH tunnel.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { get } from 'node:http'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import vue from '@vitejs/plugin-vue'
import { createServer } from 'vite'
import { ROOT } from './files.js'

/** Runs `hrd serve` for as long as this process lives, and returns the address that it prints. */
async function startStation() {
  const station = spawn(process.execPath, [join(ROOT, 'bin/hrd.js'), 'serve'], { stdio: ['ignore', 'pipe', 'inherit'] })
  station.on('exit', (status) => process.exit(status ?? 1))
  process.on('exit', () => station.kill())
  for (const signal of ['SIGINT', 'SIGHUP']) process.on(signal, () => station.kill())
  const [line] = await once(createInterface({ input: station.stdout }), 'line')
  return new URL(line)
}

function givenStation(address) {
  const url = URL.canParse(address) ? new URL(address) : null
  const onLoopback = url?.protocol === 'http:' && ['127.0.0.1', 'localhost', '[::1]'].includes(url.hostname)
  if (onLoopback && url.searchParams.has('token')) return url
  console.error(`"${address}" is not a station's address. Give the whole one that "hrd serve" printed, or none.`)
  process.exit(2)
}

/** A Vite plugin that asks the station before it serves the page, and hands on the station's cookie or its refusal. */
function stationAccessCheck(station) {
  function check(request, response, next) {
    if (request.url.split('?')[0] !== '/') return next()
    get(station.origin, { path: request.url, headers: request.headers }, (answer) => {
      if (answer.statusCode !== 200) return answer.pipe(response.writeHead(answer.statusCode, answer.headers))
      answer.resume()
      response.setHeader('set-cookie', answer.headers['set-cookie'] ?? [])
      next()
    }).on('error', (error) => response.writeHead(502).end(`No station answers at ${station.host} (${error.code}).\n`))
  }
  return { name: 'station-access-check', configureServer: (server) => void server.middlewares.use(check) }
}

const station = process.argv[2] === undefined ? await startStation() : givenStation(process.argv[2])
const vite = await createServer({
  configFile: false,
  root: join(ROOT, 'src/renderer'),
  plugins: [vue(), stationAccessCheck(station)],
  server: {
    host: '127.0.0.1',
    cors: false,
    fs: { allow: [join(ROOT, 'src'), join(ROOT, 'node_modules')] },
    proxy: { '^/socket(\\?|$)': { target: station.origin, ws: true }, '^/passes/': { target: station.origin } },
  },
})
await vite.listen()
console.log(vite.resolvedUrls.local[0] + station.search)
console.error('That address has the console with hot reload. A change outside src/renderer needs a new station.')
