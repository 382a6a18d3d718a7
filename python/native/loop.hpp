// The remaindering loop around a Python function. The GIL is held only while that runs.
#pragma once

#include "python/native/calls.hpp"
#include "python/native/residues.hpp"

namespace sunzi::python {

class Loop {
public:
  // With a length of None the box gives one residue, and with den_bits of None the results are integers.
  Loop(py::handle length, py::handle bits, py::handle den_bits, py::handle progress, py::handle threads)
      : options_(threads), progress_(py::reinterpret_borrow<py::object>(progress)), call_(options_, progress),
        is_vector_(!length.is_none()), is_rational_(!den_bits.is_none()) {
    const size_t entries = is_vector_ ? word_of(length, "length") : 1;
    const uint64_t bound = word_of(bits, "bits");
    sunzi_builder *created = nullptr;
    check(is_rational_
              ? sunzi_builder_create_rational(&created, entries, bound, word_of(den_bits, "den_bits"), options_)
              : sunzi_builder_create(&created, entries, bound, options_));
    builder_.reset(created);
  }

  void set_primes(py::handle modulus_bits, py::handle seed) {
    check(sunzi_builder_set_modulus_bits(builder_.get(), unsigned_of(modulus_bits, "modulus_bits")));
    if (!seed.is_none())
      check(sunzi_builder_set_seed(builder_.get(), word_of(seed, "seed")));
  }
  void stop_early(py::handle failure_probability) {
    check(sunzi_builder_set_termination(builder_.get(), SUNZI_AMORTISED, probability_of(failure_probability)));
  }
  void resume(const std::string &path) {
    check(without_gil([&] { return sunzi_builder_resume(builder_.get(), path.c_str()); }));
  }
  void set_checkpoint(const std::string &path, py::handle seconds) {
    check(sunzi_builder_set_checkpoint(builder_.get(), path.c_str(), unsigned_of(seconds, "checkpoint_seconds")));
  }

  // A box's result of the type `graded` is a pair of the residues and their grade.
  py::object run(py::handle box, py::handle graded) {
    if (PyCallable_Check(box.ptr()) == 0)
      refuse_type("box", "callable", box);
    box_ = box;
    graded_ = graded;
    call_.run(SIZE_MAX, [this] { return sunzi_builder_run(builder_.get(), ask, this); });
    return is_rational_ ? results<RationalResults>(sunzi_builder_get_rationals)
                        : results<IntegerResults>(sunzi_builder_get);
  }

private:
  static sunzi_verdict ask(void *context, sunzi_image *image) noexcept {
    Loop &self = *static_cast<Loop *>(context);
    sunzi_verdict verdict = SUNZI_IMAGE_FAILED;
    self.call_.in_python([&] { verdict = self.fill(*image); });
    return verdict;
  }

  sunzi_verdict fill(sunzi_image &image) const {
    py::object answer = box_(image.prime);
    if (answer.is_none())
      return SUNZI_IMAGE_SKIP;
    if (py::isinstance(answer, graded_)) {
      image.grade = word_of(answer.attr("grade"), "grade");
      answer = answer.attr("residues");
    }
    const Array residues(answer, "box(p)", is_vector_ ? 1 : 0, 1);
    if (!is_vector_ && residues.dimensions() != 0)
      throw py::type_error("box(p) is a sequence, so the loop needs its length");
    if (residues.size() != image.length)
      throw py::value_error("box(p) has " + std::to_string(residues.size()) + " residues for a length of " +
                            std::to_string(image.length));
    residues.for_each([&](size_t, size_t k, auto x) { image.residues[k] = residue_of(x, image.prime); });
    return SUNZI_IMAGE_GOOD;
  }

  template <class Values, class Get> py::object results(Get get) const {
    Values values(sunzi_builder_length(builder_.get()));
    check(get(values, builder_.get()));
    return is_vector_ ? values.list() : values.take(0);
  }

  Options options_;
  py::object progress_;
  LongCall call_;
  bool is_vector_, is_rational_;
  Owner<sunzi_builder, sunzi_builder_destroy> builder_;
  py::handle box_, graded_;
};

} // namespace sunzi::python
