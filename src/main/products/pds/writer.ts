// Writes packets to their production data sets (PDS, Level 0) as they come.
import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { PDS_FOLDER } from '../../../shared/pass-folder'
import type { SequencedPacket } from '../../ccsds/packet-sequencer'
import { putInPlaceSync, whenFreeSync } from '../../system/held-files'
import { ConstructionRecord } from './construction-record'
import { dataSetOf, pdsFileName, UNFINISHED } from './names'

export interface PacketPlace {
  dataSet: string
  offset: number
}

interface DataSet {
  name: string
  record: ConstructionRecord
  waiting: Uint8Array[]
}

/** The paths of a finished data set, from the pass folder. */
export interface DataSetFiles {
  dataSet: string
  record: string
  data: string
}

export class PdsWriter {
  private readonly byName = new Map<string, DataSet>()
  private readonly byApid = new Map<number, DataSet>()

  constructor(private readonly folder: string) {}

  /** Queues the packet for `flush`, and returns where it will lie. */
  add(arrival: SequencedPacket): PacketPlace {
    const { apid, bytes } = arrival.packet
    const set = this.byApid.get(apid) ?? this.open(apid)
    set.waiting.push(bytes)
    return { dataSet: set.name, offset: set.record.add(arrival, Date.now() * 1000) }
  }

  /** Appends the queued packets. No file stays open, so any number of APIDs may come. */
  flush(): void {
    for (const { name, waiting } of this.byName.values()) {
      if (waiting.length === 0) continue
      mkdirSync(join(this.folder, PDS_FOLDER), { recursive: true })
      const bytes = Buffer.concat(waiting.splice(0))
      whenFreeSync(() => appendFileSync(this.unfinishedPath(name), bytes))
    }
  }

  /** Forgets what waits to be written, once writing has failed. */
  discard(): void {
    for (const set of this.byName.values()) set.waiting = []
  }

  finish(spacecraftId: number | null): DataSetFiles[] {
    this.flush()
    const created = new Date()
    return [...this.byName.values()].map(({ name, record }) => {
      const recordName = pdsFileName(spacecraftId, name, created, 0)
      const dataName = pdsFileName(spacecraftId, name, created, 1)
      const files = { dataSet: name, record: `${PDS_FOLDER}/${recordName}`, data: `${PDS_FOLDER}/${dataName}` }
      putInPlaceSync(this.unfinishedPath(name), join(this.folder, files.data))
      const bytes = record.toBytes(spacecraftId ?? 0, recordName, dataName, created.getTime() * 1000)
      writeFileSync(join(this.folder, files.record), bytes)
      return files
    })
  }

  private open(apid: number): DataSet {
    const name = dataSetOf(apid)
    const set = this.byName.get(name) ?? { name, record: new ConstructionRecord(), waiting: [] }
    this.byName.set(name, set)
    this.byApid.set(apid, set)
    return set
  }

  private unfinishedPath(dataSet: string): string {
    return join(this.folder, PDS_FOLDER, dataSet + UNFINISHED)
  }
}
