import { AtmsPictures } from './atms-pictures'
import { ViirsImagery } from './imagery/imagery'
import type { Painters } from './pass-products'

export const PAINTERS: Painters = {
  viirs: (context, onStrip) => new ViirsImagery(context, onStrip),
  atms: (context) => new AtmsPictures(context),
}
