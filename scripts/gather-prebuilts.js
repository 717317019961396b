// Readies prebuilds/ for the package. It runs as npm's `prepare`, because an install from git packs without `prepack`.
import { gatherPrebuilts } from './prebuilt-addons.js'

gatherPrebuilts()
