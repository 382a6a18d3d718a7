// Joins the progress of a determinant's stages into one count, which never falls.
#pragma once

#include "support/options.hpp"

namespace sunzi::applications {

class Stages {
public:
  explicit Stages(const sunzi_options &given) : given_(given), staged_(given) {
    staged_.progress = given.progress != nullptr ? pass_on : nullptr;
    staged_.progress_context = this;
  }
  Stages(const Stages &) = delete;
  Stages &operator=(const Stages &) = delete;

  // The options for a stage that is likely to take this share, at most 1, of the time that is left.
  const sunzi_options &begin(double share) {
    first_ = done_;
    length_ = static_cast<Word>(share * static_cast<double>(total - done_));
    return staged_;
  }

  void finish() const {
    if (done_ != total)
      given_.report_progress(total, total);
  }

private:
  static constexpr Word total = Word{1} << 20;

  static int pass_on(void *context, uint64_t done, uint64_t of) {
    Stages &stages = *static_cast<Stages *>(context);
    const Word part = done < of ? low_word(full_product(stages.length_, done) / of) : stages.length_;
    stages.done_ = greater(stages.done_, stages.first_ + part);
    return stages.given_.progress(stages.given_.progress_context, stages.done_, total);
  }

  const sunzi_options &given_;
  sunzi_options staged_;
  Word done_ = 0, first_ = 0, length_ = 0;
};

} // namespace sunzi::applications
