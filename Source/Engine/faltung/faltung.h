#pragma once

// Faltung's convolution engine. Link Faltung::engine.

#include "Convolve.h"
#include "Kernel.h"
#include "RealtimeConvolver.h"
