// Finds the flow that carries the data in a network capture, among any other traffic, and gives its bytes.
import { InputError } from '../../system/errors'
import type { Layer } from '../container'
import { LIMITS } from '../limits'
import { ReadLog } from '../read-log'
import { holdsCadus } from '../framing'
import { findVrtStart, vrtPacketsOf } from '../vita49/packet'
import { datagramsOf, isKnownLinkType, tcpStreamOf, type Datagram } from './capture-network'
import { captureRecords, type CaptureRecord } from './capture-records'
import { batched, piecesOf, through, type Layered } from './layers'

interface Flow {
  first: Datagram
  bytes: number
  /** Of those, the bytes of datagrams that are VITA-49 data, or hold frames. */
  knownBytes: number
  datagrams: number
}

/** The survey ends once a flow has brought this much of what it knows, or the capture this much of anything. */
const ENOUGH_KNOWN_BYTES = 2 ** 21
const MOST_SURVEYED_BYTES = 2 ** 28
/** Of a flow that holds nothing known, only this many datagrams are looked into. */
const MOST_EXAMINED = 64

const describe = ({ flow, port }: Datagram): string => `${flow.slice(0, 3)} port ${port}`

function isKnown({ payload, tcpSequence }: Datagram): boolean {
  const isVrt =
    tcpSequence === null ? vrtPacketsOf(payload)?.some(({ kind }) => kind !== 'other') : findVrtStart(payload) !== null
  return isVrt || holdsCadus(payload)
}

function survey(input: Layered, name: string): Flow[] {
  const flows = new Map<string, Flow>()
  const unknownLinks = new Set<number>()
  let surveyedBytes = 0
  function* records(): Generator<CaptureRecord, void> {
    for (const record of captureRecords(piecesOf(input), name, new ReadLog())) {
      if (!isKnownLinkType(record.linkType)) unknownLinks.add(record.linkType)
      if ((surveyedBytes += record.bytes.length) > MOST_SURVEYED_BYTES) return
      yield record
    }
  }
  for (const datagram of datagramsOf(records())) {
    const flow = flows.get(datagram.flow) ?? {
      first: { ...datagram, payload: Buffer.alloc(0) },
      bytes: 0,
      knownBytes: 0,
      datagrams: 0,
    }
    const known = (flow.knownBytes > 0 || ++flow.datagrams <= MOST_EXAMINED) && isKnown(datagram)
    if (known || flows.size < LIMITS.captureFlows) flows.set(datagram.flow, flow)
    flow.bytes += datagram.payload.length + datagram.missingBytes
    if (known) flow.knownBytes += datagram.payload.length
    if (flow.knownBytes >= ENOUGH_KNOWN_BYTES || flows.size > 2 * LIMITS.captureFlows) break
  }
  if (flows.size > 0) return [...flows.values()]
  const [link] = unknownLinks
  throw new InputError(
    link === undefined
      ? `${name} is a network capture with no UDP or TCP data in it. Check the interface and filter of the capture.`
      : `${name} is a network capture of link type ${link}, a format that is not understood. Capture on Ethernet.`,
  )
}

/** One datagram may pass for VITA-49 by chance, so a flow is known only if a good part of it is. */
const weightOf = ({ bytes, knownBytes }: Flow): number =>
  knownBytes > bytes / 4 && knownBytes > 2000 ? bytes * 1e6 : bytes

function flowLayer(chosen: Datagram, name: string): Layer {
  return function* (pieces, log) {
    const tally = log.tally('flow')
    function* ofFlow(): Generator<Datagram, void> {
      let isVrt = false
      for (const datagram of datagramsOf(captureRecords(pieces, name, log))) {
        if (datagram.flow !== chosen.flow) {
          // Context packets may be sent to a port of their own.
          const isContext =
            datagram.tcpSequence === null && vrtPacketsOf(datagram.payload)?.every(({ kind }) => kind === 'context')
          if (isContext && isVrt) yield datagram
        } else if (datagram.missingBytes > 0) {
          if (chosen.tcpSequence === null) tally.skippedBytes += datagram.payload.length + datagram.missingBytes
          log.warn(`${name} holds packets that were captured only in part. Capture with a larger snapshot length.`)
        } else {
          isVrt ||= chosen.tcpSequence === null && vrtPacketsOf(datagram.payload) !== null
          tally.readBytes += datagram.payload.length
          yield datagram
        }
      }
    }
    if (chosen.tcpSequence === null) for (const { payload } of ofFlow()) yield payload
    else {
      yield* tcpStreamOf(ofFlow(), (bytes) => {
        tally.skippedBytes += bytes
        log.warn(`${name} lacks parts of its TCP stream: the capture dropped packets.`)
      })
    }
  }
}

/** The payloads of the chosen flow end to end, and what to say of the choice. */
export function openCapture(input: Layered, name: string): { content: Layered; flow: string; notes: string[] } {
  const [chosen, ...others] = survey(input, name).sort((a, b) => weightOf(b) - weightOf(a))
  if (chosen.first.missingBytes > 0) {
    throw new InputError(
      `${name} holds only the start of each packet. Capture again with a larger snapshot length, as with "tcpdump -s 0".`,
    )
  }
  const rivals = others.filter((flow) => weightOf(flow) > weightOf(chosen) / 10).slice(0, 3)
  const flow = describe(chosen.first)
  const notes = rivals.map(
    ({ first }) =>
      `${name} also holds a stream to ${describe(first)}, which is not read. Filter the capture to read that one.`,
  )
  return { content: through(input, batched(flowLayer(chosen.first, name))), flow, notes }
}
