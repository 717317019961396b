// Puts the stand-in radios into the test's own process, where the sources' workers will find them.
import koffi from 'koffi'
import { lacks } from '../support/needs'
import { canBuild, libusbPath, soapyEnvironment } from './stand-ins'

export const lacksStandIns = () =>
  lacks('libusb-1.0-0-dev and libsoapysdr-dev', canBuild('libusb') && canBuild('soapy-module'))

/** Held for good: collecting it would unload the library. */
export let libusb = null

export function loadStandIns() {
  libusb = koffi.load(libusbPath(), { global: true })
  Object.assign(process.env, soapyEnvironment())
}
