// Serves files to a console, in the window or in a browser: the console's own assets, and the files of archived passes.
import { open, stat } from 'node:fs/promises'
import { extname, join } from 'node:path'
import type { Readable } from 'node:stream'
import { packagePath } from '../../../native/root'
import type { Archive } from '../archive/archive'
import { liesWithin } from '../paths'

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "font-src 'self' data:",
  "img-src 'self' data: blob:",
  "connect-src 'self'",
  "worker-src 'self' blob:",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ')

/** A pass folder may come from anywhere, so nothing in it is ever served as a page or a script. */
const PASS_TYPES: Record<string, string> = { '.png': 'image/png', '.jpg': 'image/jpeg', '.json': 'application/json' }
const CONSOLE_TYPES: Record<string, string> = {
  ...PASS_TYPES,
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
}

export interface Resource {
  headers: Record<string, string>
  body: Readable
}

/** Opens the file for a URL's path. Null if it is missing, or lies outside the folder that is served. */
export async function openResource(archive: Archive, pathname: string): Promise<Resource | null> {
  try {
    const names = (pathname === '/' ? '/index.html' : pathname).split('/').slice(1).map(decodeURIComponent)
    const ofPass = names[0] === 'passes'
    const root = ofPass ? await archive.folderOf(names[1]) : packagePath('out/renderer')
    const path = join(root, ...names.slice(ofPass ? 2 : 0))
    const facts = (await liesWithin(root, path)) ? await stat(path) : null
    if (!facts?.isFile()) return null
    return {
      headers: {
        'content-type': (ofPass ? PASS_TYPES : CONSOLE_TYPES)[extname(path)] ?? 'application/octet-stream',
        'content-security-policy': POLICY,
        'cross-origin-resource-policy': 'same-origin',
        'x-content-type-options': 'nosniff',
        'referrer-policy': 'no-referrer',
        'cache-control': 'no-store',
      },
      body: (await open(path)).createReadStream(),
    }
  } catch {
    return null
  }
}
