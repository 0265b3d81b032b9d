#pragma once

#include "session.hpp"

namespace triad::cli {

/// Each file of commands/ defines one of these, which adds its command to the program.
using AddCommand = void(CLI::App& program, Session& session);
AddCommand add_solve, add_verify, add_stability, add_bifurcations, add_sweep, add_refine, add_prove,
    add_simulate, add_orbits, add_export, add_equations, add_script, add_groebner, add_eliminate,
    add_solvable, add_resultant, add_conics, add_operators, add_extend;

/// The help lists the commands in this order.
inline constexpr std::array all_commands{
    add_solve,    add_verify,    add_stability, add_bifurcations, add_sweep,  add_refine,   add_prove,
    add_simulate, add_orbits,    add_export,    add_equations,    add_script, add_groebner, add_eliminate,
    add_solvable, add_resultant, add_conics,    add_operators,    add_extend};

}  // namespace triad::cli
