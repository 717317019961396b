// Network captures, VITA-49 packets and GNU Radio's headers, with the options that their formats allow.

export const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex')
export const joined = (...parts) => Buffer.concat(parts.flat().map((part) => Buffer.from(part)))
export const cut = (bytes, size) =>
  Array.from({ length: Math.ceil(bytes.length / size) }, (_, n) => bytes.subarray(n * size, (n + 1) * size))
export const padded = (bytes, unit, fill = 0) =>
  joined(bytes, Buffer.alloc((unit - (bytes.length % unit)) % unit, fill))

/** An integer of that many bytes. */
export function int(value, bytes, little = false) {
  const big = hex(
    BigInt.asUintN(8 * bytes, BigInt(value))
      .toString(16)
      .padStart(2 * bytes, '0'),
  )
  return little ? big.reverse() : big
}

export const START_SECONDS = Date.parse('2025-03-05T13:04:09Z') / 1000

/** `type` is 0 to 3 for data, 4 for context. `seconds` are from the start, and null leaves the timestamp out. */
export function vrt(type, count, payload, { id = 7, classId = false, trailer = false, seconds = null } = {}) {
  const fields = joined(
    type === 0 || type === 2 ? [] : [int(id, 4)],
    classId ? [hex('006a621e 00000000')] : [],
    seconds === null ? [] : [int(START_SECONDS + Math.floor(seconds), 4), int(Math.round((seconds % 1) * 1e12), 8)],
    padded(payload, 4),
    trailer ? [hex('c00c0000')] : [],
  )
  const flags = [(type << 4) | (classId << 3) | (trailer << 2), (seconds === null ? 0 : 0x60) | (count & 15)]
  return joined(Buffer.from(flags), int(1 + fields.length / 4, 2), fields)
}

/** With a reference point and a gain among the fields that matter. */
export function vrtContext({ rate = 25e6, bits = 16, id = 7 } = {}) {
  const hertz = (value) => int(BigInt(value) << 20n, 8)
  const format = int(0xa0000000 + 65 * (bits - 1), 4)
  return vrt(4, 0, joined(hex('48a08000'), int(100, 4), hertz(7812e6), int(0, 4), hertz(rate), format, int(0, 4)), {
    id,
  })
}

/** The top bits of each 16-bit value, end to end. */
export function packBits(values, bits) {
  const bytes = Buffer.alloc((values.length * bits) / 8)
  for (let bit = 0; bit < 8 * bytes.length; bit++) {
    bytes[bit >> 3] |= ((values[Math.floor(bit / bits)] >> (15 - (bit % bits))) & 1) << (7 - (bit & 7))
  }
  return bytes
}

export const udp = (payload, port = 5600) =>
  joined(int(40000, 2), int(port, 2), int(8 + payload.length, 2), int(0, 2), payload)

export const tcp = (payload, sequence) =>
  joined(hex('9c40 15e0'), int(sequence, 4), hex('00000000 5018 ffff 00000000'), payload)

/** One IP packet for each fragment. */
export function ip(body, { version = 4, protocol = 17, mtu = 65000, id = 1 } = {}) {
  const parts = cut(body, mtu)
  return parts.map((part, n) => {
    const more = Number(n < parts.length - 1)
    if (version === 4) {
      const place = int((more << 13) | ((n * mtu) / 8), 2)
      return joined(
        hex('4500'),
        int(20 + part.length, 2),
        int(id, 2),
        place,
        Buffer.from([64, protocol]),
        hex('0000 7f000001 7f000001'),
        part,
      )
    }
    const inner = parts.length > 1 ? joined(Buffer.from([protocol, 0]), int(n * mtu + more, 2), int(id, 4), part) : part
    return joined(
      hex('60000000'),
      int(inner.length, 2),
      Buffer.from([parts.length > 1 ? 44 : protocol, 64]),
      int(1, 16),
      int(1, 16),
      inner,
    )
  })
}

const typeOf = (packet) => hex(packet[0] >> 4 === 4 ? '0800' : '86dd')

/** The link type's number, and its header for a packet. */
export const LINK_LAYERS = {
  ethernet: [1, (packet) => joined(Buffer.alloc(12, 2), typeOf(packet))],
  vlan: [1, (packet) => joined(Buffer.alloc(12, 2), hex('88a8 0001 8100 0002'), typeOf(packet))],
  any: [113, (packet) => joined(Buffer.alloc(14), typeOf(packet))],
  any2: [276, (packet) => joined(typeOf(packet), Buffer.alloc(18))],
  loopback: [0, () => hex('02000000')],
  raw: [101, () => Buffer.alloc(0)],
}

export function capture(packets, { ng = false, little = true, link = 'ethernet', snap = Infinity, nano = false } = {}) {
  const [linkType, headerOf] = LINK_LAYERS[link]
  const word = (...values) => values.map((value) => int(value, 4, little))
  const half = (...values) => values.map((value) => int(value, 2, little))
  const records = packets.map((packet) => {
    const whole = joined(headerOf(packet), packet)
    return joined(word(START_SECONDS, 0, Math.min(whole.length, snap), whole.length), whole.subarray(0, snap))
  })
  if (!ng) return joined(word(nano ? 0xa1b23c4d : 0xa1b2c3d4), half(2, 4), word(0, 0, 65535, linkType), records)
  const block = (type, ...parts) => {
    const body = joined(...parts)
    return joined(word(type, body.length + 12), body, word(body.length + 12))
  }
  const comment = joined(half(1, 4), 'note', half(0, 0))
  return joined(
    block(0x0a0d0d0a, word(0x1a2b3c4d), half(1, 0), word(-1, -1), comment),
    block(1, half(147, 0), word(0)),
    block(1, half(linkType, 0), word(0)),
    block(4, word(0)),
    records.map((record) => block(6, word(1), padded(record, 4), comment)),
  )
}

export const udpCapture = (datagrams, options = {}) =>
  capture(
    datagrams.flatMap((datagram, id) => ip(udp(datagram), { ...options, id })),
    options,
  )

const double = (value) => joined(hex('04'), Buffer.from(Float64Array.of(value).buffer).reverse())
const dictionary = (entries) =>
  joined(
    entries.map(([key, value]) => joined(hex('090702'), int(key.length, 2), key, value)),
    hex('06'),
  )

/** `turn` rotates the order of the keys. */
export function metaHeader(bytes, { type = 1, complex = true, rate = 25e6, seconds = 0, turn = 0 } = {}) {
  const extras = dictionary([['rx_freq', double(1212e6)]])
  const entries = [
    ['version', hex('03 00000000')],
    ['rx_rate', double(rate)],
    ['rx_time', joined(hex('0c 00000002 0b'), int(START_SECONDS, 8), double(seconds))],
    ['size', hex('03 00000004')],
    ['type', joined(hex('03'), int(type, 4))],
    ['cplx', hex(complex ? '00' : '01')],
    ['strt', joined(hex('0b'), int(149 + extras.length, 8))],
    ['bytes', joined(hex('0b'), int(bytes, 8))],
  ]
  return joined(dictionary([...entries.slice(turn % 8), ...entries.slice(0, turn % 8)]), extras)
}
