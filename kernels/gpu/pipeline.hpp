// Takes a batch through the device in pieces. There are two lanes, each with a queue and pinned memory of its own, so
// one piece is packed, sent or fetched while the other is computed.
#pragma once

#include "kernels/gpu/program.hpp"

#include <optional>

namespace sunzi::gpu {

// For a piece: all that it may take on the device, and about what it should move.
struct Room {
  size_t most_words, usual_words;
};

struct Piece {
  size_t first, count;
  size_t words, staging_words; // on the device, and of pinned memory
  size_t limbs[2] = {};        // of its integers, and of their denominators
};

class Job {
public:
  virtual ~Job() = default;

  // The next piece: within the room if it can be, and of one integer at least.
  [[nodiscard]] virtual Piece cut(size_t first, Room room) const = 0;
  // These two enqueue: the operands' way there with the kernels, and the results' way back.
  virtual void start(Chain &chain, Array arena, Word *staging, const Piece &piece) const = 0;
  virtual void fetch(Chain &chain, Array arena, Word *staging, const Piece &piece) const = 0;
  virtual void unpack(const Word *staging, const Piece &piece) const = 0;
};

// One thread at a time.
class Pipeline {
public:
  explicit Pipeline(Program &program) : program_(program) {}
  ~Pipeline() { release(); }
  Pipeline(const Pipeline &) = delete;
  Pipeline &operator=(const Pipeline &) = delete;

  // A lane takes at most lane_words. A job that writes to a buffer of its own has one lane, since two queues may not
  // write to one buffer at once. Nothing is in flight after it, however it ends.
  void run(const Job &job, size_t n, size_t lanes, size_t lane_words, const Launching &launching);
  // Frees the memory that the lanes keep between calls.
  void release();

  Word transfer_nanoseconds = 0, kernel_nanoseconds = 0;

private:
  struct Lane {
    Queue queue;
    Memory arena, pinned;
    Word *staging = nullptr;
    size_t arena_words = 0, staging_words = 0;
    std::optional<Chain> chain; // while a piece is in flight
    Piece piece{};

    void unpin();
  };

  void reserve(Lane &lane, const Piece &piece);
  void finish(Lane &lane, const Job &job);

  Program &program_;
  Lane lanes_[2];
};

} // namespace sunzi::gpu
