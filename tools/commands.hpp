// The subcommands. They print to standard output, and throw on any failure.
#pragma once

#include "tools/row.hpp"

#include <sunzi/sunzi.hpp>

#include <cerrno>
#include <cstdio>
#include <optional>
#include <system_error>

namespace sunzi::tools {

struct NoSolution : std::runtime_error {
  using runtime_error::runtime_error;
};

// The files, and the options that settle what could be read in two ways.
struct Input {
  std::string path = "-", moduli_path;
  Counted counted = Counted::unknown;
  std::optional<bool> is_modulus_first;
};

void reduce_file(const Input &input, const Options &options);
void reconstruct_file(const Input &input, Range range, bool rational, const Options &options);
void solve_file(const Input &input, Range range, const Options &options);
void print_determinant(const Input &input, std::optional<double> failure_probability, Options options);
void print_gentle(const GentleQuery &query, Options options);
void print_benchmark();
void print_device_benchmark(const Device &device, size_t threads);
// `arguments` end with a null. Returns only if the program cannot be started, with the exit status for that.
int run_program(char **arguments, std::optional<size_t> threads, bool report);

struct GentleFilter {
  unsigned bit;
  const char *flag, *meaning;
};
inline constexpr GentleFilter gentle_filters[] = {
    {SUNZI_GENTLE_ALL_PRIME, "--all-prime", "Keep the rows whose moduli are all prime"},
    {SUNZI_GENTLE_HALVES, "--halves",
     "Keep the rows where each modulus divides 2^(sw/2) - epsilon or 2^(sw/2) + epsilon"},
    {SUNZI_GENTLE_COPRIME, "--coprime", "Keep the rows coprime to all kept before, which makes a file for --moduli"}};

inline void flush_output() {
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0)
    throw std::system_error(errno, std::generic_category(), "standard output");
}

} // namespace sunzi::tools
