#include "program.hpp"

int main(int argc, char** argv) {
  return triad::cli::run_program(argc, argv, nullptr);
}
