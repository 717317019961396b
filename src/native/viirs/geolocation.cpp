// Position and angles at every pixel of a VIIRS scan. See geolocation.h.
#include "viirs/geolocation.h"

#include <algorithm>
#include <cmath>

namespace hrd::viirs {
namespace {

// The square of the equatorial radius over the polar one.
constexpr float POLAR_STRETCH = 1.00673949674f;
constexpr float DEGREES_PER_RADIAN = 57.2957795f;
// Pixels are worked on in local arrays of this length, which the compiler knows to overlap nothing.
constexpr size_t BATCH = 128;

// atan2 in degrees, without a branch, so that its loops become vectors. The polynomial is Abramowitz and Stegun's
// 4.4.49, good to 2e-8 radians.
inline float angleOf(float y, float x) {
  const float t = (std::abs(y) - std::abs(x)) / (std::abs(y) + std::abs(x) + 1e-30f), s = t * t;
  const float tail =
      0.1065626393f + s * (-0.0752896400f + s * (0.0429096138f + s * (-0.0161657367f + s * 0.0028662257f)));
  const float fromDiagonal = t * (1 + s * (-0.3333314528f + s * (0.1999355085f + s * (-0.1420889944f + s * tail))));
  return std::copysign(90 - std::copysign(45 - DEGREES_PER_RADIAN * fromDiagonal, x), y);
}

struct Vector {
  float x, y, z;
};

inline float dot(Vector a, Vector b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
inline float stretchedDot(Vector a, Vector b) { return a.x * b.x + a.y * b.y + a.z * b.z * POLAR_STRETCH; }
inline Vector along(Vector from, Vector step, float count) {
  return {from.x + step.x * count, from.y + step.y * count, from.z + step.z * count};
}
inline Vector scaled(Vector a, float factor) { return {a.x * factor, a.y * factor, a.z * factor}; }
inline Vector unit(Vector a) { return scaled(a, 1 / std::sqrt(dot(a, a))); }

inline float zenithOf(float cosine) { return angleOf(std::sqrt(std::abs(1 - cosine * cosine)), cosine); }
inline float azimuthOf(Vector toward, Vector up) {
  return angleOf(up.x * toward.y - up.y * toward.x, toward.z - up.z * dot(toward, up));
}

void locateBatch(const float* rays, size_t width, size_t count, float tangent, Vector sun,
                 float (&out)[GEO_PLANES][BATCH]) {
  float in[RAY_VALUES][BATCH] = {};
  for (size_t value = 0; value < RAY_VALUES; value++) std::copy_n(rays + value * width, count, in[value]);
  for (size_t i = 0; i < BATCH; i++) {
    const Vector origin{in[0][i], in[1][i], in[2][i]};
    const Vector ray = unit(along({in[3][i], in[4][i], in[5][i]}, {in[6][i], in[7][i], in[8][i]}, tangent));
    const float a = stretchedDot(ray, ray), b = stretchedDot(origin, ray), c = stretchedDot(origin, origin) - 1;
    const Vector ground = along(origin, ray, (-b - std::sqrt(std::abs(b * b - a * c))) / a);
    const Vector up = unit({ground.x, ground.y, ground.z * POLAR_STRETCH}), back = scaled(ray, -1);
    out[LATITUDE][i] = angleOf(up.z, std::sqrt(up.x * up.x + up.y * up.y));
    out[LONGITUDE][i] = angleOf(up.y, up.x);
    out[SOLAR_ZENITH][i] = zenithOf(dot(sun, up));
    out[SOLAR_AZIMUTH][i] = azimuthOf(sun, up);
    out[SATELLITE_ZENITH][i] = zenithOf(dot(back, up));
    out[SATELLITE_AZIMUTH][i] = azimuthOf(back, up);
    out[SOLAR_COSINE][i] = dot(sun, up);
  }
}

}  // namespace

void geolocate(const ScanRays& rays, Span<float> planes) {
  const size_t width = rays.columns.size() / RAY_VALUES, rows = rays.tangents.size();
  const Vector sun{rays.sun[0], rays.sun[1], rays.sun[2]};
  float batch[GEO_PLANES][BATCH];
  for (size_t row = 0; row < rows; row++) {
    for (size_t column = 0; column < width; column += BATCH) {
      const size_t count = std::min(BATCH, width - column);
      locateBatch(&rays.columns[column], width, count, rays.tangents[row], sun, batch);
      for (size_t plane = 0; plane < GEO_PLANES; plane++)
        std::copy_n(batch[plane], count, &planes[(plane * rows + row) * width + column]);
    }
  }
}

}  // namespace hrd::viirs
