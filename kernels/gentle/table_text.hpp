// Gentle tables as text, and the bases that the built-in ones give.
#pragma once

#include "kernels/gentle/rows.hpp"

#include <string_view>
#include <vector>

namespace sunzi::gentle {

// Rows that multiply out. Whether they are coprime is left to the basis.
struct Table {
  std::vector<Word> moduli;
  std::vector<size_t> lines; // of each modulus, from 1
};

// Fails as sunzi_basis_create_from_table does.
Table read_table(std::string_view text);

// Names the lines of moduli i and j, which share a factor.
[[noreturn]] void fail_not_coprime(const Table &table, size_t i, size_t j);

// As sunzi_basis_create_gentle and sunzi_basis_create_gentle_primes take them.
std::vector<Word> moduli_for_capacity(size_t capacity_bits, unsigned modulus_bits, bool all_prime);

// The rows that sunzi_basis_create_gentle takes, or none if they do not reach the capacity.
Prefix rows_for_capacity(size_t capacity_bits, unsigned modulus_bits);

} // namespace sunzi::gentle
