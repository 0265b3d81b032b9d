#pragma once

#include "session.hpp"

namespace triad::cli {

void add_solve(CLI::App& program, Session& session);
void add_verify(CLI::App& program, Session& session);
void add_equations(CLI::App& program, Session& session);
void add_script(CLI::App& program, Session& session);
void add_groebner(CLI::App& program, Session& session);
void add_eliminate(CLI::App& program, Session& session);
void add_solvable(CLI::App& program, Session& session);
void add_resultant(CLI::App& program, Session& session);
void add_conics(CLI::App& program, Session& session);
void add_operators(CLI::App& program, Session& session);
void add_extend(CLI::App& program, Session& session);
void add_stability(CLI::App& program, Session& session);
void add_bifurcations(CLI::App& program, Session& session);
void add_sweep(CLI::App& program, Session& session);
void add_refine(CLI::App& program, Session& session);
void add_export(CLI::App& program, Session& session);

}  // namespace triad::cli
