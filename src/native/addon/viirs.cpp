// The VIIRS kernels that work on one scan. Their types are in src/native/viirs.ts.
#include <algorithm>

#include "addon/arguments.h"
#include "viirs/band-image.h"
#include "viirs/calibration.h"
#include "viirs/geolocation.h"
#include "viirs/line.h"
#include "viirs/rice.h"
#include "viirs/scene.h"
#include "viirs/swath.h"

namespace hrd {
namespace {

using namespace viirs;

constexpr size_t MAX_ZONE_SAMPLES = 4096;

ZoneWidths zonesArgument(Call info, size_t index) {
  const auto given = arrayArgument<const uint16_t>(info, index);
  require(info, given.size() == ZONES, "a line has six zones");
  ZoneWidths widths;
  std::copy(given.begin(), given.end(), widths.begin());
  for (size_t width : widths)
    require(info, width > 0 && width <= MAX_ZONE_SAMPLES && width % rice::BLOCK_SAMPLES == 0,
            "a zone's width is wrong");
  return widths;
}

// From the first three arguments: the scan, its zones' widths, and their aggregation.
ScanLayout layoutArguments(Call info) {
  ScanLayout layout{0, zonesArgument(info, 1), {}};
  const auto aggregation = arrayArgument<const uint8_t>(info, 2);
  require(info, aggregation.size() == ZONES, "a line has six zones");
  for (size_t zone = 0; zone < ZONES; zone++) {
    const size_t group = layout.aggregation[zone] = aggregation[zone];
    require(info, group >= 1 && group <= 3 && layout.zoneSamples[zone] % group == 0, "an aggregation is wrong");
  }
  const size_t samples = arrayArgument<const uint16_t>(info, 0).size();
  layout.detectors = samples / layout.lineSamples();
  require(info, samples > 0 && samples % layout.lineSamples() == 0, "the scan is not whole lines");
  return layout;
}

Napi::Value riceDecode(Call info) {
  const auto samples = arrayArgument<uint16_t>(info, 1);
  require(info, samples.size() % rice::BLOCK_SAMPLES == 0, "the samples are not whole blocks");
  return Napi::Boolean::New(info.Env(), rice::decode(arrayArgument<const uint8_t>(info, 0), samples));
}

Napi::Value riceEncode(Call info) {
  const auto samples = arrayArgument<const uint16_t>(info, 0);
  const auto coded = arrayArgument<uint8_t>(info, 1);
  require(info, samples.size() % rice::BLOCK_SAMPLES == 0, "the samples are not whole blocks");
  require(info, coded.size() >= rice::maxCodedBytes(samples.size()), "there is too little room for the code");
  return Napi::Number::New(info.Env(), static_cast<double>(rice::encode(samples, coded)));
}

Napi::Value decodeLineCall(Call info) {
  const ZoneWidths widths = zonesArgument(info, 1);
  const auto line = arrayArgument<uint16_t>(info, 2);
  require(info, line.size() == lineWidth(widths), "the line is not as wide as its zones");
  const LineState state = decodeLine(arrayArgument<const uint8_t>(info, 0), widths, line);
  auto result = Napi::Object::New(info.Env());
  result["decoded"] = state.decoded;
  result["deleted"] = state.deleted;
  return result;
}

Napi::Value encodeLineCall(Call info) {
  const auto line = arrayArgument<const uint16_t>(info, 0);
  const ZoneWidths widths = zonesArgument(info, 1);
  const auto records = arrayArgument<uint8_t>(info, 2);
  require(info, line.size() == lineWidth(widths), "the line is not as wide as its zones");
  require(info, records.size() >= maxRecordBytes(widths), "there is too little room for the records");
  return Napi::Number::New(info.Env(), static_cast<double>(encodeLine(line, widths, records)));
}

void applyPredictorCall(Call info) {
  const auto scan = arrayArgument<uint16_t>(info, 0);
  const size_t lineSamples = integerArgument(info, 1, 2, ZONES * MAX_ZONE_SAMPLES);
  const auto predictor = arrayArgument<const uint16_t>(info, 2);
  require(info, lineSamples % 2 == 0 && scan.size() % (2 * lineSamples) == 0, "the scan is not whole pairs of lines");
  require(info, predictor.size() == scan.size() || predictor.size() * 4 == scan.size(), "the predictor does not fit");
  applyPredictor(scan, lineSamples, predictor, integerArgument(info, 3, -1, 1));
}

void bandRowsCall(Call info) {
  const ScanLayout layout = layoutArguments(info);
  const auto deleted = arrayArgument<const uint8_t>(info, 3);
  const auto image = arrayArgument<uint16_t>(info, 5);
  require(info, deleted.size() == layout.detectors, "the deleted zones do not fit the scan");
  require(info, image.size() == layout.detectors * layout.width(), "the image does not fit the scan");
  bandRows(arrayArgument<const uint16_t>(info, 0), layout, deleted, integerArgument(info, 4, 1, 256), image);
}

// Of an array with a pair of numbers for each detector and gain.
size_t gainsIn(Span<const float> pairs, size_t detectors) {
  return pairs.size() % (2 * detectors) == 0 ? pairs.size() / (2 * detectors) : 0;
}

void levelRowsCall(Call info) {
  const ScanLayout layout = layoutArguments(info);
  const auto coefficients = arrayArgument<const float>(info, 3);
  const auto plane = arrayArgument<float>(info, 4);
  const size_t gains = gainsIn(coefficients, layout.detectors);
  require(info, layout.detectors % STRIP_ROWS == 0, "the scan has the wrong number of lines");
  require(info, gains == 1 || gains == 2 || gains == 4, "the coefficients do not fit the scan");
  require(info, plane.size() == STRIP_ROWS * layout.width() || plane.size() == layout.detectors * layout.width(),
          "the plane does not fit the scan");
  levelRows(arrayArgument<const uint16_t>(info, 0), layout, coefficients, plane);
}

void viewLevelsCall(Call info) {
  const size_t samples = integerArgument(info, 1, rice::BLOCK_SAMPLES, MAX_ZONE_SAMPLES);
  require(info, samples % rice::BLOCK_SAMPLES == 0, "the samples are not whole blocks");
  viewLevels(arrayArgument<const uint8_t>(info, 0), samples, arrayArgument<float>(info, 2));
}

void lookUpCall(Call info) {
  const auto table = arrayArgument<const float>(info, 1);
  require(info, !table.empty() && table.size() <= 1 << 20, "the table's length is wrong");
  lookUp(arrayArgument<float>(info, 0), table, static_cast<float>(numberArgument(info, 2, 0, 1e9)));
}

void divideBySunCall(Call info) {
  const auto values = arrayArgument<float>(info, 0);
  const auto cosines = arrayArgument<const float>(info, 1);
  require(info, cosines.size() == values.size(), "the cosines do not fit the values");
  divideBySun(values, cosines, static_cast<float>(numberArgument(info, 2, 0, 1)));
}

void quantizeCall(Call info) {
  const auto values = arrayArgument<const float>(info, 0);
  const auto stored = arrayArgument<uint16_t>(info, 3);
  require(info, stored.size() == values.size(), "the output does not fit the values");
  quantize(values, static_cast<float>(numberArgument(info, 1, 1e-9, 1e3)),
           static_cast<float>(numberArgument(info, 2, -1, 1e3)), stored);
}

void geolocateCall(Call info) {
  const ScanRays rays{arrayArgument<const float>(info, 0), arrayArgument<const float>(info, 1),
                      arrayArgument<const float>(info, 2)};
  const auto planes = arrayArgument<float>(info, 3);
  require(info, rays.columns.size() % RAY_VALUES == 0 && rays.sun.size() == 3, "the rays are not whole vectors");
  require(info, planes.size() == GEO_PLANES * rays.tangents.size() * (rays.columns.size() / RAY_VALUES),
          "the planes do not fit the scan");
  geolocate(rays, planes);
}

void rectifyCall(Call info) {
  const auto plane = arrayArgument<const float>(info, 0);
  const auto columns = arrayArgument<const float>(info, 1), growths = arrayArgument<const float>(info, 2);
  const auto strip = arrayArgument<float>(info, 4);
  require(info, !plane.empty() && plane.size() % STRIP_ROWS == 0 && plane.size() < 1 << 24,
          "the plane's size is wrong");
  require(info, growths.size() == columns.size() && strip.size() == STRIP_ROWS * columns.size(),
          "the strip's size is wrong");
  rectify(plane, columns, growths, static_cast<float>(numberArgument(info, 3, -4, 4)), strip);
}

void shadeCall(Call info) {
  const auto strip = arrayArgument<const float>(info, 0);
  const Shading shading{arrayArgument<const float>(info, 1), arrayArgument<const float>(info, 2),
                        arrayArgument<const float>(info, 3)};
  const auto curve = arrayArgument<const uint8_t>(info, 4);
  const auto pixels = arrayArgument<uint8_t>(info, 6);
  require(info, !strip.empty() && strip.size() % STRIP_ROWS == 0, "the strip is not whole rows");
  for (const auto& ties : {shading.black, shading.white, shading.opacity})
    require(info, ties.size() >= 4 && ties.size() % 2 == 0 && strip.size() / STRIP_ROWS % (ties.size() / 2 - 1) == 0,
            "the tie points do not divide the strip");
  require(info, !curve.empty() && curve.size() <= 0x10000, "the curve's length is wrong");
  require(info, pixels.size() == strip.size() || pixels.size() == 3 * strip.size(), "the pixels do not fit the strip");
  shade(strip, shading, curve, integerArgument(info, 5, 0, pixels.size() == strip.size() ? 0 : 2), pixels);
}

void paintSceneCall(Call info) {
  const auto knots = arrayArgument<const float>(info, 0);
  const LandMask land{arrayArgument<const uint32_t>(info, 1), integerArgument(info, 2, 16, 1 << 15)};
  const auto scene = arrayArgument<float>(info, 4);
  require(info, knots.size() == 2 * KNOTS_PER_EDGE * KNOT_VALUES, "the number of knots is wrong");
  require(info, land.words.size() * 16 == static_cast<size_t>(land.rows) * land.rows, "the land mask's size is wrong");
  require(info, scene.size() == SCENE_VALUES, "the scene's size is wrong");
  paintScene(knots, land, static_cast<uint32_t>(numberArgument(info, 3, 0, UINT32_MAX)), scene);
}

void senseSceneCall(Call info) {
  const auto scene = arrayArgument<const float>(info, 0);
  const Sensor sensor{arrayArgument<const float>(info, 1), arrayArgument<const float>(info, 2),
                      arrayArgument<const float>(info, 3), arrayArgument<const float>(info, 4),
                      arrayArgument<const float>(info, 5), static_cast<float>(numberArgument(info, 6, 0, 1e4))};
  const auto scan = arrayArgument<uint16_t>(info, 8);
  const size_t samples = sensor.columns.size(), detectors = samples > 0 ? scan.size() / samples : 0;
  require(info, scene.size() == SCENE_VALUES && sensor.weights.size() == LAYERS, "the scene's size is wrong");
  require(info, sensor.emission.empty() || sensor.emission.size() == EMISSION_KELVINS, "the emission's size is wrong");
  require(info, detectors == SCENE_ROWS || detectors == SCENE_ROWS / 2, "a band has 16 or 32 detectors");
  require(info, sensor.spans.size() == samples && scan.size() == detectors * samples,
          "the scan does not fit the sensor");
  const size_t gains = gainsIn(sensor.responses, detectors);
  require(info, gains >= 1 && gains <= 3, "the responses do not fit the scan");
  senseScene(scene, sensor, static_cast<uint32_t>(numberArgument(info, 7, 0, UINT32_MAX)), scan);
}

}  // namespace

void exportViirs(Napi::Env env, Napi::Object exports) {
  auto kernels = Napi::Object::New(env);
  kernels["riceDecode"] = Napi::Function::New<riceDecode>(env);
  kernels["riceEncode"] = Napi::Function::New<riceEncode>(env);
  kernels["decodeLine"] = Napi::Function::New<decodeLineCall>(env);
  kernels["encodeLine"] = Napi::Function::New<encodeLineCall>(env);
  kernels["applyPredictor"] = Napi::Function::New<applyPredictorCall>(env);
  kernels["bandRows"] = Napi::Function::New<bandRowsCall>(env);
  kernels["levelRows"] = Napi::Function::New<levelRowsCall>(env);
  kernels["viewLevels"] = Napi::Function::New<viewLevelsCall>(env);
  kernels["lookUp"] = Napi::Function::New<lookUpCall>(env);
  kernels["divideBySun"] = Napi::Function::New<divideBySunCall>(env);
  kernels["quantize"] = Napi::Function::New<quantizeCall>(env);
  kernels["geolocate"] = Napi::Function::New<geolocateCall>(env);
  kernels["rectify"] = Napi::Function::New<rectifyCall>(env);
  kernels["shade"] = Napi::Function::New<shadeCall>(env);
  kernels["paintScene"] = Napi::Function::New<paintSceneCall>(env);
  kernels["senseScene"] = Napi::Function::New<senseSceneCall>(env);
  exports["viirs"] = kernels;
}

}  // namespace hrd
