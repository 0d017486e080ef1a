#include "wasm/fitter.hpp"

runsheet::Fitter runsheet::engine_fitter() { return fit_frame; }
