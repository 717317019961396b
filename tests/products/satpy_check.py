"""Loads SDRs with satpy, resamples them, and prints what it found as JSON.

Usage: satpy_check.py FOLDER WEST SOUTH EAST NORTH COLUMNS ROWS OUT
The resampled bands go to OUT/NAME.f32, rows from the north.
"""
import glob
import json
import sys

import numpy as np
from pyorbital.astronomy import get_alt_az
from pyresample import create_area_def
from satpy import Scene

folder, out = sys.argv[1], sys.argv[8]
extent = [float(word) for word in sys.argv[2:6]]
area = create_area_def("box", "EPSG:4326", area_extent=extent, width=int(sys.argv[6]), height=int(sys.argv[7]))
names = ["M05", "M15", "I05"]

# Only the bands' files are given: satpy must find the geolocation by itself.
scene = Scene([path for name in names for path in glob.glob(f"{folder}/SV{name}_*.h5")], reader="viirs_sdr")
scene.load(names)
mapped = scene.resample(area, resampler="nearest", radius_of_influence=2000)
found = {}
for name in names:
    band = scene[name]
    mapped[name].values.astype("<f4").tofile(f"{out}/{name}.f32")
    found[name] = {key: band.attrs[key] for key in ("units", "platform_name", "start_orbit")} | {"shape": band.shape}

# The sun's angles, against pyorbital's, along one row of the first scan.
angles = Scene(glob.glob(f"{folder}/GMODO_*.h5"), reader="viirs_sdr")
angles.load(["solar_zenith_angle", "solar_azimuth_angle"], resolution=742)
zenith, azimuth = angles["solar_zenith_angle"], angles["solar_azimuth_angle"]
lons, lats = (np.asarray(degrees[8], dtype=float) for degrees in zenith.attrs["area"].get_lonlats())
height, bearing = np.degrees(get_alt_az(zenith.attrs["start_time"], lons, lats))
found["sunErrorDeg"] = float(
    max(np.abs(90 - height - zenith.values[8]).max(), np.abs((bearing - azimuth.values[8] + 180) % 360 - 180).max())
)
print(json.dumps(found))
