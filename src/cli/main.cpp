#include "program.hpp"

int main(int argc, char** argv) {
  triad::cli::prepare_process();
  return triad::cli::run_program(argc, argv, nullptr);
}
