// Every kernel, and their table. Included inside an instruction set's namespace, after its vectors.
#pragma once

#include "decode/byte-viterbi-kernel.h"
#include "decode/reed-solomon-kernel.h"
#include "decode/soft-decode-kernel.h"
#include "decode/viterbi-kernel.h"
#include "demodulate/symbol-kernels.h"
#include "samples/fft-kernel.h"
#include "samples/sample-kernels.h"

static_assert(FLOATS == FFT_LANES);

extern const Kernels KERNELS;
const Kernels KERNELS = {NAME,          FLOATS,      convert,     mix,        cellPowers,      measureTone,
                         subtractTone,  gather,      scatter,     fft,        inverseFft,      fft,
                         weighBins,     addProducts, filter,      filter,     addFourthPowers, sumFourthPowers,
                         sumRails,      timingError, softDecide,  correlate,  patternPowers,   sparseFilter,
                         pairUp,        viterbi,     byteViterbi, softDecode, parityOf,        findErrorLocator,
                         screenErasures};
