// Reads the centre frequency and start time from a WAV file's `auxi` chunk: binary from SpectraVue, SDRuno and SDR#,
// XML from SDR Console.
import { positiveOrNull, utcMs } from './container'

export interface Auxi {
  centreHz: number | null
  startMs: number | null
  /** From SDR Console only: the part before this one, empty for the first. */
  previousFile?: string
}

export const NO_AUXI: Auxi = { centreHz: null, startMs: null }

const CENTRE_OFFSET = 32
const LAST_PLAUSIBLE_MS = Date.UTC(2100, 0)

function readBinary(body: Buffer): Auxi {
  if (body.length < CENTRE_OFFSET + 4) return NO_AUXI
  // The third of the eight words is the day of the week.
  const start = [0, 1, 3, 4, 5, 6, 7].map((word) => body.readUInt16LE(2 * word))
  return { centreHz: positiveOrNull(body.readUInt32LE(CENTRE_OFFSET)), startMs: utcMs(start) }
}

async function readXml(text: string): Promise<Auxi> {
  const { XMLParser } = await import('fast-xml-parser')
  const parser = new XMLParser({ ignoreAttributes: false, attributeNamePrefix: '' })
  let fields: Record<string, unknown>
  try {
    fields = { ...parser.parse(text.replaceAll('\0', ''))['SDR-XML-Root'].Definition }
  } catch {
    // The samples are good without it.
    return NO_AUXI
  }
  const startMs = positiveOrNull(Number(fields.UTCSeconds) * 1000)
  return {
    centreHz: positiveOrNull(fields.RadioCenterFreq),
    startMs: startMs !== null && startMs < LAST_PLAUSIBLE_MS ? startMs : null,
    previousFile: typeof fields.PreviousFile === 'string' ? fields.PreviousFile : '',
  }
}

export async function readAuxi(body: Buffer): Promise<Auxi> {
  const xml = [body.toString('utf16le'), body.toString('utf8')].find((text) => text.includes('<SDR-XML-Root'))
  return xml ? readXml(xml.slice(xml.indexOf('<'))) : readBinary(body)
}
