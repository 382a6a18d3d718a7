// The jobs on the host's memory: how each is cut, packed and unpacked.
#pragma once

#include "kernels/gpu/passes.hpp"
#include "kernels/gpu/pipeline.hpp"

#include <algorithm>

namespace sunzi::gpu {

// Integers or fractions to residues, which go to the host or stay on the device.
class Reduction final : public Job {
public:
  struct Target {
    Word *host;
    Array device; // if that is null
    size_t stride;
    unsigned char *bad; // only ever set, for fractions
  };

  Reduction(const Target &target, size_t n, const GetView &nums, const GetView &dens, const ModulusTables &tables)
      : target_(target), n_(n), sides_(dens ? 2 : 1), parts_{&nums, &dens}, tables_(tables) {}

  [[nodiscard]] Piece cut(size_t first, size_t words) const override;
  void pack(Word *in, const Piece &piece) const override;
  void launch(Chain &chain, Array out, Array in, Array scratch, const Piece &piece) const override;
  void unpack(const Word *out, const Piece &piece) const override;

private:
  [[nodiscard]] size_t residue_words(size_t count) const { return target_.host != nullptr ? count * tables_.count : 0; }

  Target target_;
  size_t n_, sides_;
  const GetView *parts_[2];
  const ModulusTables &tables_;
};

class Reconstruction final : public Job {
public:
  Reconstruction(const TakeView &take, const Word *residues, size_t stride, size_t n, sunzi_range range,
                 const ModulusTables &tables, const CofactorTree &tree)
      : take_(take), residues_(residues), stride_(stride), n_(n), range_(range), tables_(tables), tree_(tree) {}

  [[nodiscard]] Piece cut(size_t first, size_t words) const override;
  void pack(Word *in, const Piece &piece) const override;
  void launch(Chain &chain, Array out, Array in, Array scratch, const Piece &piece) const override;
  void unpack(const Word *out, const Piece &piece) const override;

private:
  const TakeView &take_;
  const Word *residues_;
  size_t stride_, n_;
  sunzi_range range_;
  const ModulusTables &tables_;
  const CofactorTree &tree_;
};

// One piece, on matrices that are on the device.
class Determinants final : public Job {
public:
  Determinants(Word *dets, Rows matrices, size_t n, const ModulusTables &tables)
      : dets_(dets), matrices_(matrices), n_(n), tables_(tables) {}

  [[nodiscard]] Piece cut(size_t first, size_t /*words*/) const override { return {first, 1, 0, tables_.count, 0}; }
  void pack(Word * /*in*/, const Piece & /*piece*/) const override {}
  void launch(Chain &chain, Array out, Array /*in*/, Array /*scratch*/, const Piece & /*piece*/) const override {
    launch_determinants(chain, out, matrices_, n_, tables_);
  }
  void unpack(const Word *out, const Piece &piece) const override { std::copy_n(out, piece.out_words, dets_); }

private:
  Word *dets_;
  Rows matrices_;
  size_t n_;
  const ModulusTables &tables_;
};

} // namespace sunzi::gpu
