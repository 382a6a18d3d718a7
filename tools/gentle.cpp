// sunzi gentle. Each row is flushed, so an interrupted hunt keeps what it found.
#include "tools/commands.hpp"
#include "tools/progress.hpp"

#include <cinttypes>

namespace sunzi::tools {
namespace {

void print_header(const GentleQuery &q) {
  std::printf("%s1\n# sunzi gentle --factors %u --digit-bits %u --max-bits %u --min-prime-bits %u",
              SUNZI_GENTLE_TABLE_MARK, q.factors, q.digit_bits, q.max_bits, q.min_prime_bits);
  if (q.first > 1)
    std::printf(" --from %" PRIu64, q.first);
  std::printf(" --limit %" PRIu64, q.limit);
  for (const GentleFilter &filter : gentle_filters)
    if ((q.filters & filter.bit) != 0)
      std::printf(" %s", filter.flag);
  std::printf("\n# Each row is epsilon, then %u coprime moduli below 2^%u whose product is 2^%u - epsilon^2.\n",
              q.factors, q.max_bits, q.factors * q.digit_bits);
  flush_output();
}

} // namespace

void print_gentle(const GentleQuery &query, Options options) {
  ProgressBar bar;
  bool headed = false;
  // The header waits for a row or for the end, so that a refused hunt prints nothing.
  const auto make_way = [&] {
    bar.erase();
    if (!std::exchange(headed, true))
      print_header(query);
  };
  hunt_gentle(
      [&](uint64_t epsilon, Span<const uint64_t> moduli) {
        make_way();
        std::printf("%" PRIu64, epsilon);
        for (const uint64_t m : moduli)
          std::printf(" %" PRIu64, m);
        std::putchar('\n');
        flush_output();
        return true;
      },
      query, options.progress(ProgressBar::update, &bar));
  make_way();
}

} // namespace sunzi::tools
