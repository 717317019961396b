// Collects the VIIRS pictures of a pass, and notes on those that failed, for the report.
import { join } from 'node:path'
import type { Picture, PictureKind } from '../../../shared/imagery'
import { messageOf } from '../../system/errors'

export const VIIRS_FOLDER = 'images/viirs'

const ORDER: PictureKind[] = ['composite', 'map', 'band', 'geotiff', 'thumbnail']

/** The pictures of a pass. One that cannot be written becomes a note, and the rest go on. */
export class PictureList {
  readonly notes: string[] = []
  private readonly made: Picture[] = []

  constructor(private readonly folder: string) {}

  get pictures(): Picture[] {
    return this.made.toSorted((a, b) => ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind))
  }

  locate(path: string): string {
    return join(this.folder, path)
  }

  async add(write: (file: string) => Promise<void>, picture: Picture): Promise<void> {
    await this.attempt(`${picture.path} could not be written`, async () => {
      await write(this.locate(picture.path))
      this.made.push(picture)
    })
  }

  async attempt(failure: string, work: () => Promise<void>): Promise<void> {
    try {
      await work()
    } catch (error) {
      this.notes.push(`${failure}: ${messageOf(error)}.`)
    }
  }
}
