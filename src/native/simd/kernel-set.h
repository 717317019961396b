// Every kernel, and their table. Included inside an instruction set's namespace, after its vectors.
#pragma once

#include "decode/soft-decode-kernel.h"
#include "decode/viterbi-kernel.h"
#include "demodulate/symbol-kernels.h"
#include "samples/fft-kernel.h"
#include "samples/sample-kernels.h"

extern const Kernels KERNELS;
const Kernels KERNELS = {
    NAME,     convert,     mix,        project, subtract, fft,       filter, addFourthPowers, sumFourthPowers,
    sumRails, timingError, softDecide, pairUp,  viterbi,  softDecode};
