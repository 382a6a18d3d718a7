// The sunzi command: its arguments and its exit status.
#include "tools/commands.hpp"

#include <CLI/CLI.hpp>

#include <charconv>
#include <cinttypes>
#include <csignal>
#include <cstdlib>

namespace sunzi::tools {
namespace {

constexpr int exit_no_solution = 1, exit_bad_input = 2;

[[noreturn]] void exit_out_of_memory() {
  std::fflush(stdout);
  std::fprintf(stderr, "sunzi: %s", whereabouts.file.c_str());
  if (whereabouts.line != 0)
    std::fprintf(stderr, ":%zu", whereabouts.line);
  std::fprintf(stderr, "%sout of memory%s\n", whereabouts.file.empty() ? "" : ": ", whereabouts.remark.c_str());
  std::_Exit(exit_bad_input);
}

// Left alone, GMP would abort.
void *or_exit(void *allocation) {
  if (allocation == nullptr)
    exit_out_of_memory();
  return allocation;
}

// Left alone, CLI11 would read 050 as octal and wrap -1 around.
std::string as_plain_decimal(std::string &text) {
  uint64_t value = 0;
  const char *end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  if (stop != end || error != std::errc{})
    return text + " is not a whole number below 2^64";
  text = std::to_string(value);
  return {};
}

std::string as_probability(const std::string &text) {
  char *end = nullptr;
  const double value = std::strtod(text.c_str(), &end);
  return *end == 0 && value > 0 && value < 1 ? "" : text + " is not above 0 and below 1";
}

void print_primes(size_t capacity_bits, unsigned modulus_bits) {
  const auto print = [](void * /*context*/, uint64_t p) { return std::printf("%" PRIu64 "\n", p) < 0 ? 1 : 0; };
  detail::check(sunzi_list_primes(print, nullptr, capacity_bits, modulus_bits));
}

void print_info() {
  std::printf("version: %s\ntier: %s\ngmp: %s\nfeatures: %s\ndevices: cpu\n", version().c_str(), tier().c_str(),
              gmp_version, features().empty() ? "none" : features().c_str());
  try {
    const std::vector<std::string> names = Device::names();
    for (size_t k = 0; k < names.size(); ++k)
      std::printf("  opencl:%zu: %s\n", k, names[k].c_str());
  } catch (const Error &error) {
    std::printf("  and no other: %s\n", error.what());
  }
}

// None for the CPU.
std::optional<Device> device_named(const std::string &name) {
  if (name == "cpu")
    return std::nullopt;
  std::string index = name == "opencl" ? "0" : name.starts_with("opencl:") ? name.substr(name.find(':') + 1) : "";
  if (!as_plain_decimal(index).empty())
    throw std::runtime_error("--device: \"" + name + "\" is not cpu, opencl or opencl:N");
  return Device(std::stoull(index));
}

bool runs_a_program(int argc, char **argv) { return argc > 1 && std::string_view(argv[1]) == "run"; }

// Those of a program are kept from CLI11, which would take some for its own.
int own_arguments(int argc, char **argv) {
  if (!runs_a_program(argc, argv))
    return argc;
  int count = 2;
  while (count < argc && *argv[count] == '-' && std::string_view(argv[count]) != "--")
    count += std::string_view(argv[count]) == "--threads" ? 2 : 1;
  return std::min(count, argc);
}

int run_command(int argc, char **argv) {
  CLI::App app("Chinese remaindering at vector speed", "sunzi");
  app.set_version_flag("--version", version());
  app.require_subcommand(0, 1);

  const CLI::Validator decimal(as_plain_decimal, "");
  Input input;
  std::string device = "cpu";
  size_t threads = 1;
  bool is_signed = false, rational = false;
  const auto options = [&] {
    const std::optional named = device_named(device);
    return Options().threads(threads).device(named ? *named : std::shared_ptr<sunzi_device>());
  };
  const auto range = [&] { return is_signed ? Range::Signed : Range::Unsigned; };
  const auto add_threads = [&](CLI::App *command) {
    command->add_option("--threads", threads, "The most threads to use; 0 means one for each core")
        ->transform(decimal)
        ->capture_default_str();
  };
  const auto add_reader = [&](const char *name, const char *description, const char *contents) {
    CLI::App *command = app.add_subcommand(name, description);
    command->add_option("FILE", input.path, std::string(contents) + "; standard input if missing or -");
    add_threads(command);
    return command;
  };
  const auto with_device = [&](CLI::App *command) {
    command->add_option("--device", device, "cpu, opencl, or opencl:N as `sunzi info` lists them")
        ->capture_default_str();
    return command;
  };
  const auto with_counts = [&](CLI::App *command) {
    command
        ->add_flag_callback(
            "--counted", [&] { input.counted = Counted::yes; }, "First numbers that could be a length or sizes are so")
        ->excludes(command->add_flag_callback("--uncounted", [&] { input.counted = Counted::no; }, "They are data"));
    return command;
  };
  const auto add_conversion = [&](const char *name, const char *description, const char *contents) {
    CLI::App *command = with_counts(with_device(add_reader(name, description, contents)));
    command->add_option("--moduli", input.moduli_path, "File of pairwise coprime moduli, one a line, or a gentle table")
        ->required();
    return command;
  };
  add_conversion("reduce", "Turn integers or fractions into lines of residues", "One number a line")->callback([&] {
    reduce_file(input, options());
  });
  CLI::App *reconstruct = add_conversion("reconstruct", "Turn lines of residues into integers or fractions",
                                         "One residue for each modulus on every line");
  reconstruct->callback([&] { reconstruct_file(input, range(), rational, options()); });
  reconstruct->add_flag("--signed", is_signed, "Give results in (-M/2, M/2], not [0, M)")
      ->excludes(reconstruct->add_flag("--rational", rational, "Give fractions with both parts up to sqrt(M/2)"));
  CLI::App *solve = add_reader("solve", "Solve congruences with any moduli, and print x and the lcm",
                               "A residue and a modulus a line");
  solve->callback([&] { solve_file(input, range(), options()); });
  solve->add_flag("--signed", is_signed, "Give x in (-lcm/2, lcm/2], not [0, lcm)");
  solve
      ->add_flag_callback(
          "--modulus-first", [&] { input.is_modulus_first = true; }, "A line is a modulus, then its residue")
      ->excludes(solve->add_flag_callback(
          "--residue-first", [&] { input.is_modulus_first = false; },
          "A line is a residue, then its modulus, whatever a heading says"));

  std::optional<double> failure_probability;
  with_counts(
      with_device(add_reader("det", "Print the determinant of a matrix", "Rows, CSV, lists, Matrix Market or SMS")))
      ->callback([&] { print_determinant(input, failure_probability, options()); })
      ->add_option("--failure-probability", failure_probability,
                   "Stop early, with at most this chance of a wrong result")
      ->check(as_probability);

  size_t capacity_bits = 0;
  unsigned modulus_bits = 50;
  CLI::App *primes = app.add_subcommand("primes", "Print a file of moduli: the largest primes of a size");
  primes->add_option("--bits", modulus_bits, "The primes are below 2^bits")->transform(decimal)->capture_default_str();
  primes->add_option("--capacity", capacity_bits, "Their product is at least 2^capacity")
      ->transform(decimal)
      ->required();
  primes->callback([&] { print_primes(capacity_bits, modulus_bits); });

  GentleQuery query{};
  query.min_prime_bits = 4;
  CLI::App *gentle = app.add_subcommand("gentle", "Hunt for numbers 2^(sw) - epsilon^2 that split into s moduli");
  const auto add_number = [&](const char *name, auto &value, const char *description) {
    return gentle->add_option(name, value, description)->transform(decimal);
  };
  add_number("--factors", query.factors, "s, which is even")->required();
  add_number("--digit-bits", query.digit_bits, "w, the mean size of a modulus")->required();
  add_number("--max-bits", query.max_bits, "Every modulus is below 2^bits")->required();
  add_number("--min-prime-bits", query.min_prime_bits, "No prime factor is below 2^bits")->capture_default_str();
  add_number("--from", query.first, "The first epsilon to try");
  add_number("--limit", query.limit, "Every epsilon is below this")->required();
  for (const GentleFilter &filter : gentle_filters)
    gentle->add_flag_callback(filter.flag, [&query, bit = filter.bit] { query.filters |= bit; }, filter.meaning);
  add_threads(gentle);
  gentle->callback([&] { print_gentle(query, options()); });

  bool report = false;
  CLI::App *run = app.add_subcommand("run", "Run a program, with its long calls of GMP and FLINT on sunzi");
  run->footer("The program and its arguments follow: sunzi run [OPTIONS] [--] PROGRAM [ARG...]");
  add_threads(run);
  run->add_flag("--report", report, "At exit, print how many calls of each kind were taken, and their time");

  CLI::App *bench =
      with_device(app.add_subcommand("bench", "Time both conversions beside GMP, or a device beside the CPU"));
  bench->add_option("--threads", threads, "The CPU's threads beside a device; 0 means one for each core")
      ->transform(decimal)
      ->needs("--device");
  bench->callback([&] {
    const std::optional named = device_named(device);
    named ? print_device_benchmark(*named, threads) : print_benchmark();
  });
  app.add_subcommand("info", "Print the version, tier, features and devices")->callback(print_info);

  try {
    const int own = own_arguments(argc, argv);
    app.parse(own, argv);
    if (run->parsed()) {
      char **program = argv + own + (own < argc && std::string_view(argv[own]) == "--" ? 1 : 0);
      if (*program == nullptr)
        throw std::runtime_error("run: name a program, as in `sunzi run -- gp script.gp`");
      return run_program(program, run->count("--threads") != 0 ? std::optional(threads) : std::nullopt, report);
    }
    if (app.get_subcommands().empty()) {
      std::fputs(app.help().c_str(), stderr);
      return exit_bad_input;
    }
  } catch (const CLI::ParseError &error) {
    if (app.exit(error) != 0)
      return exit_bad_input;
  }
  flush_output();
  return 0;
}

} // namespace
} // namespace sunzi::tools

int main(int argc, char **argv) {
  using namespace sunzi::tools;
  // A failed write is then reported like any other. A program would inherit that.
  if (!runs_a_program(argc, argv)) {
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
  }
  mp_set_memory_functions([](size_t bytes) { return or_exit(std::malloc(bytes)); },
                          [](void *old, size_t, size_t bytes) { return or_exit(std::realloc(old, bytes)); }, nullptr);
  try {
    return run_command(argc, argv);
  } catch (const std::bad_alloc &) {
    exit_out_of_memory();
  } catch (const std::exception &error) {
    if (const auto *own = dynamic_cast<const sunzi::Error *>(&error);
        own != nullptr && own->status() == SUNZI_OUT_OF_MEMORY)
      exit_out_of_memory();
    std::fprintf(stderr, "sunzi: %s\n", error.what());
    return dynamic_cast<const NoSolution *>(&error) != nullptr ? exit_no_solution : exit_bad_input;
  }
}
