#include "program.hpp"

#include <fmt/format.h>

#include <cstdio>
#include <cstdlib>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "commands.hpp"

namespace triad::cli {

void prepare_process() {
  for (const char* name : {"OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"}) setenv(name, "1", 1);
#ifdef __GLIBC__
  // Newton's method frees and takes large arrays at every step. Handing them back costs a fifth of its time.
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 128 << 20);
#endif
}

int run_program(int argc, char** argv, Cluster* cluster) {
  Session session(cluster);
  const auto fail = [&](ExitStatus status, const char* kind, const char* message) {
    session.clear_progress();
    static_cast<void>(std::fprintf(stderr, "triad: %s: %s\n", kind, message));
    return status;
  };
  try {
    CLI::App program("Finds all solutions of a truncated Navier-Stokes system.", "triad");
    program.set_version_flag("--version", fmt::format("triad {}", version()));
    program.footer(
        "Example:\n  triad solve examples/kolmogorov.toml\n\n'triad COMMAND --help' describes a command.\n"
        "Exit status: 0 answered, 1 internal fault, 2 bad input or usage, 3 a limit was reached.");
    program.require_subcommand(0, 1);
    program.get_formatter()->column_width(28);
    for (AddCommand* add : all_commands) add(program, session);
    if (argc > 1 && argv[1][0] != '-' &&
        std::ranges::none_of(program.get_subcommands({}),
                             [&](const CLI::App* command) { return command->get_name() == argv[1]; })) {
      return fail(bad_input, "error",
                  fmt::format("there is no command '{}'.\n\n{}", argv[1], program.help()).c_str());
    }
    try {
      program.parse(arguments_to_parse(
          program, std::span(argv, static_cast<std::size_t>(argc)).subspan(argc > 0 ? 1 : 0)));
    } catch (const CLI::Success& request) {
      return program.exit(request);
    } catch (const CLI::ParseError& error) {
      const std::string command =
          program.get_subcommands().empty() ? "" : program.get_subcommands()[0]->get_name() + ' ';
      return fail(bad_input, "error",
                  fmt::format("{}\nSee 'triad {}--help'.", error.what(), command).c_str());
    }
    if (program.get_subcommands().empty())
      return fail(bad_input, "error", ("name a command.\n\n" + program.help()).c_str());
    return answered;
  } catch (const InputError& error) {
    return fail(bad_input, "error", error.what());
  } catch (const BackendError& error) {
    return fail(internal_fault, "error", error.what());
  } catch (const LimitError& error) {
    return fail(limit_reached, "stopped", error.what());
  } catch (const std::bad_alloc&) {
    return fail(limit_reached, "stopped", "out of memory");
  } catch (const std::exception& error) {
    return fail(internal_fault, "internal fault", error.what());
  }
}

}  // namespace triad::cli
