// A small compressed orbit file that would expand to gigabytes.
import { execFileSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { hrd, scratch } from '../support/hrd'
import { lacksTool } from '../support/needs'

const PRINT_PEAK = "--import=data:text/javascript,process.on('exit',()=>console.log(process.resourceUsage().maxRSS))"

it.skipIf(['bzip2', 'zstd'].some(lacksTool)).each(['gzip', 'bzip2', 'zstd'])(
  'a bomb of 4 GiB in %s is refused within 300 MiB of memory',
  async (tool) => {
    const path = join(scratch(), 'orbits.tle.packed')
    const stream = execFileSync(tool, ['-c'], { input: Buffer.alloc(16 * 2 ** 20) })
    writeFileSync(path, Buffer.concat(Array(256).fill(stream)))
    const words = ['passes', '--orbit', path, '--lat', 43, '--lon', -89]
    const { status, stdout, stderr } = await hrd(words, { NODE_OPTIONS: PRINT_PEAK })
    expect([status, stderr]).toEqual([2, expect.stringContaining('expands to over 64 MiB')])
    expect(Number.parseInt(stdout) / 1024).toBeLessThan(300)
  },
)
