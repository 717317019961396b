// Checks every instrument's description against the others, and against the limits of the PDS and RDR formats.
import { describe, expect, test } from 'vitest'
import { IDLE_APID } from '../../src/main/ccsds/packet'
import { FILL_VCID } from '../../src/main/ccsds/vcdu'
import { instrumentOf } from '../../src/main/instruments/apids'
import { dataSetOf, isDataFile, pdsFileName } from '../../src/main/products/pds/names'
import { collectionById, collectionOf } from '../../src/main/products/rdr/collections'
import { INSTRUMENTS } from '../../src/shared/instruments/registry'

const apidsOf = (table) => Object.keys(table).map(Number)

describe.each(Object.entries(INSTRUMENTS))('%s', (id, { apidRange: [first, last], scans, rdrs, simulated = [] }) => {
  const range = Array.from({ length: last - first + 1 }, (_, n) => first + n)

  test('has its range of APIDs to itself, and names no APID outside it', () => {
    expect(last).toBeLessThan(IDLE_APID)
    expect([...new Set(range.map(instrumentOf))]).toEqual([id])
    const tables = [...rdrs.map(({ apids }) => apids), ...simulated.map(({ packetsPerScan }) => packetsPerScan)]
    expect([...(scans?.apids ?? []), ...tables.flatMap(apidsOf)].filter((apid) => !range.includes(apid))).toEqual([])
  })

  test('has product names that fit the files, and that "hrd finish" will know again', () => {
    const names = range.map((apid) => pdsFileName(159, dataSetOf(apid), new Date(), 1))
    expect(names.filter((name) => !isDataFile(name))).toEqual([])
    for (const { productId, name, sensor, apids } of rdrs) {
      expect(productId).toMatch(/^R[A-Z]{4}$/)
      expect(collectionById(productId)).toMatchObject({ name, instrument: id })
      expect(apidsOf(apids).filter((apid) => collectionOf(apid).productId !== productId)).toEqual([])
      for (const text of [sensor, ...Object.values(apids)]) expect(text).toMatch(/^[ -~]{1,16}$/)
    }
  })
})

test('no two simulated streams share a virtual channel', () => {
  const vcids = Object.values(INSTRUMENTS).flatMap(({ usualVcid, simulated = [{}] }) =>
    simulated.map(({ vcid = usualVcid }) => vcid),
  )
  expect(vcids).toEqual([...new Set(vcids)])
  expect(Math.max(...vcids)).toBeLessThan(FILL_VCID)
})
