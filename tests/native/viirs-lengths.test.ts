// A native crash would take the console down, so every array of the wrong length or type must be refused.
import { describe, expect, it } from 'vitest'
import { addon } from '../../src/native/load'
import { SCENE_VALUES } from '../../src/native/viirs'

const [u8, u16, u32, f32] = [Uint8Array, Uint16Array, Uint32Array, Float32Array].map((type) => (n) => new type(n))
const [zones, groups, scan] = [u16(6).fill(24), u8(6).fill(2), u16(16 * 144)]
const [grey, map] = [
  [u8(80), 8, 1],
  [u8(60), 4, 3],
]

// A right call, and the arguments whose length is free.
const CALLS = [
  ['viirs', 'decodeLine', [u8(50), zones, u16(144)], [0]],
  ['viirs', 'encodeLine', [u16(144), zones, u8(2 * 144 + 120)]],
  ['viirs', 'applyPredictor', [scan, 144, u16(4 * 144), 1]],
  ['viirs', 'bandRows', [scan, zones, groups, u8(16), 8, u16(16 * 72)]],
  ['viirs', 'levelRows', [scan, zones, groups, f32(64), f32(16 * 72)]],
  ['viirs', 'viewLevels', [u8(50), 48, f32(6)], [0, 2]],
  ['viirs', 'lookUp', [f32(9), f32(5), 2], [0, 1]],
  ['viirs', 'divideBySun', [f32(9), f32(9), 0.1]],
  ['viirs', 'quantize', [f32(9), 0.005, 100, u16(9)]],
  ['viirs', 'geolocate', [f32(45), f32(2), f32(3), f32(70)]],
  ['viirs', 'rectify', [f32(16 * 72), f32(10), f32(10), 1, f32(160)]],
  ['viirs', 'shade', [f32(160), f32(6), f32(6), f32(6), u8(256), 2, u8(480)], [4]],
  ['viirs', 'paintScene', [f32(2010), u32(16), 16, 1, f32(SCENE_VALUES)]],
  ['viirs', 'senseScene', [f32(SCENE_VALUES), f32(8), f32(400), f32(64), f32(144), f32(144), 1, 1, scan]],
  ['pictures', 'shrink', [...grey, ...map]],
  ['pictures', 'turnOver', grey],
  ['pictures', 'warp', [...grey, 0, 10, f32(8), ...map]],
  ['pictures', 'warpValues', [f32(80), 8, 1, f32(8), f32(20), 4, 1]],
  ['pictures', 'floatDifferences', [f32(80), 8, u8(320)]],
  ['pictures', 'drawLines', [f32(4), u8(3), 1, ...map], [0]],
  ['pictures', 'rowDifferences8', [...grey, 1, u8(90)]],
  ['pictures', 'rowDifferences16', [u16(80), 8, 1, 0, u8(160)]],
  ['pictures', 'adler32', [u8(9), 1], [0]],
].map(([part, name, right, free = []]) => ({ kernel: addon[part][name], name, right, free }))

describe.each(CALLS)('$name', ({ kernel, right, free }) => {
  it('takes the right call, and refuses it with any one argument wrong', () => {
    expect(() => kernel(...right)).not.toThrow()
    right.forEach((argument, index) => {
      const shorter = free.includes(index) || typeof argument === 'number' ? [] : [argument.subarray(1)]
      for (const wrong of [undefined, NaN, -9, 1e12, 'text', new Float64Array(argument.length ?? 1), ...shorter])
        expect(() => kernel(...right.with(index, wrong)), `argument ${index}`).toThrow()
    })
  })
})
