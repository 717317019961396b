// The position and the sun's and the spacecraft's angles at every pixel of a scan, on the WGS 84 ellipsoid.
#pragma once

#include "support/span.h"

namespace hrd::viirs {

// Angles are in degrees, and azimuths run clockwise from north, from -180 to 180.
enum GeoPlane {
  LATITUDE,
  LONGITUDE,
  SOLAR_ZENITH,
  SOLAR_AZIMUTH,
  SATELLITE_ZENITH,
  SATELLITE_AZIMUTH,
  SOLAR_COSINE,
  GEO_PLANES
};

// A ray is the spacecraft's position in equatorial radii, the unit vector of its sight, and the one straight ahead.
constexpr size_t RAY_VALUES = 9;

// All vectors are Earth-fixed.
struct ScanRays {
  // Each of a ray's values for all columns in turn.
  Span<const float> columns;
  // For each row, the tangent of the angle by which it looks ahead.
  Span<const float> tangents;
  // The unit vector toward the sun.
  Span<const float> sun;
};

// `planes` holds each GeoPlane in turn, row by row.
void geolocate(const ScanRays& rays, Span<float> planes);

}  // namespace hrd::viirs
