#include "kernels/gentle/rows.hpp"
#include "tables/gentle/built_in.hpp"
#include "tests/api/checks.hpp"

#include <algorithm>

using namespace sunzi;
using namespace sunzi::tests;

namespace {

sunzi_status load(const std::string &text) {
  sunzi_basis *basis = nullptr;
  const sunzi_status status = sunzi_basis_create_from_table(&basis, text.data(), text.size(), nullptr);
  CHECK((basis != nullptr) == (status == SUNZI_OK));
  sunzi_basis_destroy(basis);
  return status;
}

void check_capacity(const Basis &basis, size_t capacity, unsigned bits, bool all_prime) {
  INFO(capacity, " bits from moduli of ", bits);
  CHECK(basis.product() >= power_of_two(capacity));
  CHECK(basis.product() < power_of_two(capacity + 200));
  CHECK(std::ranges::all_of(integers_of(basis.moduli()), [=](const mpz_class &m) {
    return m < power_of_two(bits) && (!all_prime || mpz_probab_prime_p(m.get_mpz_t(), 20) != 0);
  }));
}

} // namespace

TEST_CASE("the kernels take every built-in table whole") {
  for (const gentle::BuiltIn &table : gentle::built_in) {
    const Moduli moduli = Basis::from_table(table.text).moduli();
    CHECK(moduli.size() == table.rows * table.factors);
    // A pair of half-words is one word to the dense kernels.
    const bool pairs = table.factors * table.digit_bits <= 64;
    CHECK(gentle::find_rows(words_at(moduli.data()), moduli.size()).rows == (pairs ? 0 : table.rows));
  }
}

TEST_CASE("gentle bases have their capacity, at the end of every table too" * doctest::test_suite("long")) {
  for (const gentle::BuiltIn &table : gentle::built_in)
    for (const size_t capacity : {table.bits() - 1, table.bits(), table.bits() + 300})
      check_capacity((table.all_prime ? Basis::gentle_primes : Basis::gentle)(capacity, table.max_bits, {}), capacity,
                     table.max_bits, table.all_prime);
  for (unsigned bits = 12; bits <= 64; ++bits)
    for (const size_t capacity : {0, 1, 131, 132, 192, 3000}) {
      check_capacity(Basis::gentle(capacity, bits), capacity, bits, false);
      check_capacity(Basis::gentle_primes(capacity, bits), capacity, bits, true);
    }
  // The primes that fill up pass those of the rows.
  check_capacity(Basis::gentle_primes(200'000, 25), 200'000, 25, true);
  CHECK(Basis::gentle(0, 50).count() == 0);
  CHECK(Basis::gentle(900, 24).moduli() == Basis::primes(900, 24).moduli());
}

TEST_CASE("bad sizes for a gentle basis are named") {
  sunzi_basis *basis = nullptr;
  CHECK(invalid(sunzi_basis_create_gentle(&basis, 100, 65, nullptr), "from 2 to 64"));
  CHECK(invalid(sunzi_basis_create_gentle_primes(&basis, 100, 3, nullptr), "too few primes"));
  CHECK(refused(sunzi_basis_create_gentle(&basis, SIZE_MAX, 50, nullptr), SUNZI_TOO_LARGE, "capacity"));
  CHECK(invalid(sunzi_basis_create_gentle(nullptr, 100, 50, nullptr), "out"));
  CHECK(invalid(sunzi_basis_create_from_table(&basis, nullptr, 1, nullptr), "text"));
}

TEST_CASE("a table is verified, and a fault names its line") {
  const std::string head = SUNZI_GENTLE_TABLE_MARK "1\n\n", row = "3 13 19\n";
  CHECK(Basis::from_table("\xEF\xBB\xBF" + head + "3\t13  19 # 2^8\r\n 7 9 23").moduli() == Moduli{13, 19, 9, 23});
  CHECK(Basis::from_table(row + "# more\r7 9 23\r").moduli() == Moduli{13, 19, 9, 23});
  CHECK(invalid(load("\r\n\r\r\n7 9 25"), "line 4"));
  CHECK(invalid(load(head), "no rows"));
  CHECK(invalid(load(SUNZI_GENTLE_TABLE_MARK "2\n" + row),
                "line 1: this version of sunzi reads only tables of format 1"));
  CHECK(invalid(load(head + row + "7 9 25\n"), "line 4: the moduli do not multiply out to 2^(2 w) - 7^2"));
  CHECK(invalid(load(head + "1 7 73\n"), "line 3: the moduli do not multiply out"));
  CHECK(invalid(load(head + row + "1 3 5 17\n"),
                "line 4: a row is epsilon and an even number of moduli, but this has 3"));
  CHECK(invalid(load("5\n"), "line 1: a row is epsilon"));
  CHECK(invalid(load("3 1 247\n"), "line 1: a modulus is 1"));
  CHECK(invalid(load(row + "7 9 23x\n"), "line 2: field 3 is not a whole number"));
  CHECK(invalid(load(row + "7 9 18446744073709551616\n"), "line 2: field 3"));
  CHECK(refused(load(head + "1 15 17\n" + row + "7 9 23\n"), SUNZI_NOT_COPRIME,
                "line 5: the modulus 9 shares the factor 3 with 15 on line 3"));
  CHECK(refused(load("7 3 69\n"), SUNZI_NOT_COPRIME, "line 1: the modulus 69 shares the factor 3 with 3 on line 1"));
}
