#include "support/lazy.hpp"
#include "tests/api/child.hpp"

#include <doctest/doctest.h>

#include <thread>

using namespace sunzi;
using namespace std::chrono_literals;

TEST_CASE("a turn is overdue for its own holder, in a child, and after its time") {
  const auto is_free = [](Turn &turn) { return Turn::Holder(turn, Turn::Overdue::give_up).has_turn(); };
  Turn turn;
  {
    const Turn::Holder for_a_day(turn, Turn::Overdue::give_up, 24h);
    CHECK(for_a_day.has_turn());
    CHECK(!is_free(turn));
    CHECK(tests::holds_in_a_child([&] { return Turn::Holder(turn, Turn::Overdue::take_over).has_turn(); }));
  }
  CHECK(is_free(turn));
  const Turn::Holder briefly(turn, Turn::Overdue::give_up, 1ms);
  std::thread([&] {
    CHECK(!is_free(turn));
    CHECK(Turn::Holder(turn, Turn::Overdue::take_over).has_turn());
  }).join();
}

TEST_CASE("of two builders of a table, the first to finish wins") {
  const Lazy<int> table;
  const auto overtaken = [&] {
    CHECK(table.get(0, [] { return std::make_unique<int>(1); }) == 1);
    return std::make_unique<int>(2);
  };
  CHECK(table.get(0, overtaken) == 1);
}
