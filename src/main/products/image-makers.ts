// The image products of each instrument. This file is loaded only when a pass is to have images.
import { AtmsPictures } from './atms-pictures'
import { ViirsImagery } from './imagery/imagery'
import { makeCrisProducts } from './sounders/cris-products'
import type { ImageMakers } from './spacecraft-products'

export const IMAGE_MAKERS: ImageMakers = {
  viirs: (context, onStrip) => new ViirsImagery(context, onStrip),
  atms: (context) => new AtmsPictures(context),
  cris: makeCrisProducts,
}
