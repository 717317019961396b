// The APIDs and interferogram types of CrIS, from the instrument's description.
export {
  CRIS_ENGINEERING_APID,
  CRIS_SCAN_APID,
  CRIS_SCAN_US,
  type Interferogram,
  INTERFEROGRAMS,
  interferogramOf,
} from '../../shared/instruments/cris'
