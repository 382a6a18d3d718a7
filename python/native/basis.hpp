// Bases and base extensions.
#pragma once

#include "python/native/calls.hpp"
#include "python/native/residues.hpp"

namespace sunzi::python {

class Basis {
public:
  static Basis of_moduli(py::handle given, py::handle threads, py::handle memory_budget) {
    const std::vector<uint64_t> moduli = words_of(given, "moduli");
    return {moduli.size(), Options(threads, memory_budget), sunzi_basis_create, moduli.data(), moduli.size()};
  }
  template <auto create>
  static Basis of_capacity(py::handle capacity_bits, py::handle modulus_bits, py::handle threads,
                           py::handle memory_budget) {
    const size_t capacity = word_of(capacity_bits, "capacity_bits");
    return {capacity / 64, Options(threads, memory_budget), create, capacity,
            unsigned_of(modulus_bits, "modulus_bits")};
  }
  static Basis of_table(const std::string &text, py::handle threads, py::handle memory_budget) {
    return {text.size() / 8, Options(threads, memory_budget), sunzi_basis_create_from_table, text.data(), text.size()};
  }

  [[nodiscard]] const sunzi_basis *get() const { return basis_.get(); }
  [[nodiscard]] std::span<const uint64_t> moduli() const {
    return {sunzi_basis_moduli(get()), sunzi_basis_count(get())};
  }
  [[nodiscard]] py::list list_moduli() const {
    return list_of(moduli().size(), [this](size_t i) { return py::int_(moduli()[i]); });
  }
  [[nodiscard]] py::object product() const { return int_of(sunzi_basis_product(get())); }

  [[nodiscard]] py::object reduce(py::handle given) const {
    const Array array(given, "xs", 0, 1);
    const size_t n = array.size(), count = moduli().size();
    const NewResidues residues(count, n, array.dimensions() == 1);
    const size_t least_words = count * n;
    if (const mp_limb_t *words = adjacent_words(array))
      compute(least_words, [&] { return sunzi_reduce_limbs(residues.data(), n, words, 1, nullptr, n, get()); });
    else
      compute(least_words < least_words_without_gil ? least_words + long_limbs(array) : least_words,
              [&] { return reduce_in_pieces(residues.data(), array); });
    return residues.array();
  }

  [[nodiscard]] py::object reconstruct(py::handle given, bool is_signed) const {
    const Residues residues(given, moduli());
    const size_t n = residues.integers(), limbs = mpz_size(sunzi_basis_product(get()));
    // The signs follow the magnitudes.
    const std::unique_ptr<mp_limb_t[]> xs(new mp_limb_t[n * limbs + n / 8 + 1]);
    auto *negative = reinterpret_cast<unsigned char *>(&xs[n * limbs]);
    compute(moduli().size() * n, [&] {
      return sunzi_reconstruct_limbs_from(xs.get(), limbs, negative, residues.data(), residues.layout(), n,
                                          range_of(is_signed), get());
    });
    const auto integer = [&](size_t k) { return int_of(&xs[k * limbs], limbs, negative[k] != 0); };
    return residues.is_batch() ? list_of(n, integer) : integer(0);
  }

private:
  template <class Create, class... Arguments>
  Basis(size_t words, const Options &options, Create create, Arguments... arguments) : is_serial_(options.is_serial()) {
    sunzi_basis *created = nullptr;
    compute(words, [&] { return create(&created, arguments..., options); });
    basis_.reset(created);
  }

  // The limbs of a piece stay in the cache, and the next piece gets the same memory. Threads want the whole batch.
  sunzi_status reduce_in_pieces(uint64_t *residues, const Array &array) const {
    constexpr size_t piece_limbs = 8192, piece_grain = 192;
    const size_t n = array.size(), limbs = mpz_size(sunzi_basis_product(get()));
    const size_t piece = is_serial_ ? (piece_limbs / (limbs + 4) / piece_grain + 1) * piece_grain : n;
    sunzi_status status = SUNZI_OK;
    for (size_t first = 0; first < n && !moduli().empty() && status == SUNZI_OK; first += piece) {
      const Integers xs(array, first, std::min(first + piece, n));
      status = sunzi_reduce_batch(residues + first, n, xs, xs.count(), get());
    }
    return status;
  }

  static size_t long_limbs(const Array &array) {
    size_t limbs = 0;
    array.for_each([&](size_t, size_t, auto x) {
      if constexpr (std::is_same_v<decltype(x), py::handle>)
        limbs += digits_of(x).room();
    });
    return limbs;
  }

  // Null unless the row is integers of one limb each, as the library keeps them.
  static const mp_limb_t *adjacent_words(const Array &array) {
    const std::optional<Strided> &from = array.strided();
    const bool fits = from && from->element.bytes == 8 && !from->element.is_signed && !from->element.is_big_endian &&
                      from->column_step == 8 && reinterpret_cast<uintptr_t>(from->start) % 8 == 0;
    return fits ? reinterpret_cast<const mp_limb_t *>(from->start) : nullptr;
  }

  bool is_serial_;
  Owner<sunzi_basis, sunzi_basis_destroy> basis_;
};

class Extension {
public:
  // The basis outlives it.
  Extension(const Basis &from, py::handle given, py::handle numerator, py::handle denominator) : from_(from) {
    const std::vector<uint64_t> moduli = words_of(given, "moduli");
    const Integers top(numerator, "numerator"), bottom(denominator, "denominator");
    targets_ = moduli.size();
    sunzi_extension *created = nullptr;
    compute(from.moduli().size() + targets_,
            [&] { return sunzi_extension_create(&created, moduli.data(), targets_, top, bottom, from.get()); });
    extension_.reset(created);
  }

  [[nodiscard]] py::object extend(py::handle given, bool is_signed) const {
    const Residues residues(given, from_.moduli());
    const size_t n = residues.integers();
    const NewResidues extended(targets_, n, residues.is_batch());
    compute((from_.moduli().size() + targets_) * n, [&] {
      return sunzi_extend(extended.data(), sunzi_layout_of(SUNZI_RESIDUE_UINT64, SUNZI_BY_MODULUS, 0), residues.data(),
                          residues.layout(), n, range_of(is_signed), extension_.get());
    });
    return extended.array();
  }

private:
  const Basis &from_;
  size_t targets_;
  Owner<sunzi_extension, sunzi_extension_destroy> extension_;
};

} // namespace sunzi::python
