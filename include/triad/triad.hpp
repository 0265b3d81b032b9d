#pragma once

// The whole public interface. docs/api.md says which header holds what.

#include "triad/equations.hpp"
#include "triad/field.hpp"
#include "triad/files.hpp"
#include "triad/model.hpp"
#include "triad/orthogonal.hpp"
#include "triad/output.hpp"
#include "triad/prove.hpp"
#include "triad/resultant.hpp"
#include "triad/solve.hpp"
#include "triad/verify.hpp"
