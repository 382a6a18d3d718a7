// The jobs on the host's memory. Residues and magnitudes go straight between the caller's arrays and the device. Only
// mpz are packed, since each has limbs of its own.
#pragma once

#include "kernels/gpu/passes.hpp"
#include "kernels/gpu/pipeline.hpp"

#include <functional>

namespace sunzi::gpu {

// Gives the way to reduce integers of so many limbs.
using ReducingFor = std::function<Reducing(size_t limbs)>;

// Integers or fractions to residues, which go to the host or stay on the device.
class Reduction final : public Job {
public:
  struct Target {
    Word *host;
    Array device; // if that is null
    size_t stride, rows;
    unsigned char *bad; // only ever set, for fractions
  };

  Reduction(const Target &target, size_t n, const Operands &xs, ReducingFor way_for)
      : target_(target), n_(n), xs_(xs), sides_(xs.dens != nullptr ? 2 : 1), way_for_(std::move(way_for)) {}

  [[nodiscard]] Piece cut(size_t first, Room room) const override;
  void start(Chain &chain, Array arena, Word *staging, const Piece &piece) const override;
  void fetch(Chain &chain, Array arena, Word *staging, const Piece &piece) const override;
  void unpack(const Word *staging, const Piece &piece) const override;

private:
  [[nodiscard]] mpz_srcptr part(size_t side, size_t k) const {
    return (side == 0 ? xs_.nums : xs_.dens) + k * xs_.step;
  }
  [[nodiscard]] Piece measured(size_t first, size_t count) const;
  [[nodiscard]] size_t residue_words(size_t count) const { return target_.host != nullptr ? count * target_.rows : 0; }
  [[nodiscard]] size_t flag_words() const { return (sides_ - 1) * ceil_div(target_.rows, 2); }

  Target target_;
  size_t n_;
  Operands xs_;
  size_t sides_;
  ReducingFor way_for_;
};

class Reconstruction final : public Job {
public:
  // M has `limbs` limbs.
  Reconstruction(const Results &xs, size_t limbs, const Word *residues, size_t stride, size_t n, sunzi_range range,
                 const Reconstructing &way)
      : xs_(xs), limbs_(limbs), residues_(residues), stride_(stride), n_(n), range_(range), way_(way) {}

  [[nodiscard]] Piece cut(size_t first, Room room) const override;
  void start(Chain &chain, Array arena, Word *staging, const Piece &piece) const override;
  void fetch(Chain &chain, Array arena, Word *staging, const Piece &piece) const override;
  void unpack(const Word *staging, const Piece &piece) const override;

private:
  Results xs_;
  size_t limbs_;
  const Word *residues_;
  size_t stride_, n_;
  sunzi_range range_;
  Reconstructing way_;
};

// One piece, on matrices that are on the device.
class Determinants final : public Job {
public:
  Determinants(Word *dets, Rows matrices, size_t n, const ModulusTables &tables)
      : dets_(dets), matrices_(matrices), n_(n), tables_(tables) {}

  [[nodiscard]] Piece cut(size_t first, Room /*room*/) const override { return {first, 1, tables_.count, 0}; }
  void start(Chain &chain, Array arena, Word * /*staging*/, const Piece & /*piece*/) const override {
    launch_determinants(chain, arena, matrices_, n_, tables_);
  }
  void fetch(Chain &chain, Array arena, Word * /*staging*/, const Piece &piece) const override {
    chain.read({dets_, 8 * piece.words}, arena);
  }
  void unpack(const Word * /*staging*/, const Piece & /*piece*/) const override {}

private:
  Word *dets_;
  Rows matrices_;
  size_t n_;
  const ModulusTables &tables_;
};

} // namespace sunzi::gpu
