// In place of cpp/wasm/fitter.cpp, this makes an engine whose every fit is the stand-in.
#include "support/stand_in_fit.hpp"
#include "wasm/fitter.hpp"

runsheet::Fitter runsheet::engine_fitter() { return fit_stand_in; }
