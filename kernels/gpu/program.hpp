// The kernels of one device in one context, and chains of commands that launch them.
#pragma once

#include "kernels/gpu/gpu.hpp"
#include "kernels/gpu/opencl.hpp"

#include <array>
#include <mutex>

namespace sunzi::gpu {

// The kernels get these in capitals. A tile has `depth` terms at a time, and a block sums at most so many. An
// elimination goes by bands of that many rows, and so many fractions share an inversion.
constexpr size_t depth = 32, most_terms = 1024, band = 16, shared = 16;
static_assert(most_terms <= size_t{1} << (64 - 32 - 22), "products of a half and a third of a word must not carry");
// An item's results, as in tiles.cl.
constexpr size_t block_integers = 4, block_rows = 2;

enum class Entry {
  multiply,
  multiply_narrow,
  count_laps,
  divide,
  weigh,
  add_children,
  add_children_narrow,
  carry,
  settle,
  reduce_band,
  join_pivots
};

struct Tile {
  size_t width, height;

  [[nodiscard]] size_t items() const { return width * height; }
  // For the lines of tiles.cl, under any of its cuts, and for the segments of settle.cl.
  [[nodiscard]] size_t local_bytes() const {
    const auto lines = [this](size_t term_pieces, size_t entry_pieces) {
      return 4 *
             (width * block_integers * (depth * term_pieces + 1) + height * block_rows * (depth * entry_pieces + 1));
    };
    return greater(greater(lines(2, 3), lines(3, 1)), 3 * items());
  }
};

// Rows of bytes in the host's memory, which are adjacent on the device.
template <class Void> struct HostRows {
  Void *start;
  size_t bytes, count = 1, pitch = 0;
};

class Program {
public:
  // Builds it, unless it is still in use on that context and device.
  static std::shared_ptr<Program> on(cl_context context, cl_device_id device);
  Program(cl_context context, cl_device_id device);

  [[nodiscard]] cl_context context() const { return context_.get(); }
  [[nodiscard]] cl_device_id device() const { return device_; }
  [[nodiscard]] bool is_cpu() const;
  [[nodiscard]] size_t compute_units() const { return compute_units_; }
  [[nodiscard]] size_t largest_buffer_bytes() const { return largest_buffer_bytes_; }

  // The squarest that the device and every kernel allow, of at most that many items.
  [[nodiscard]] Tile tile_within(size_t items) const;

  // With contents it is read-only. It has a word at least.
  [[nodiscard]] Memory allocate(size_t words, const Word *contents = nullptr) const;

private:
  friend class Chain;

  Context context_;
  cl_device_id device_;
  ProgramObject program_;
  std::vector<Kernel> kernels_;
  size_t largest_buffer_bytes_, free_local_bytes_, most_items_, compute_units_;
  std::vector<size_t> most_sides_;
  std::mutex arguments_; // a kernel's, until it is enqueued
};

struct Launching {
  Tile tile;
  // Even a modest GPU does so many products in a fraction of a second, which keeps a display's watchdog quiet.
  size_t most_products = size_t{1} << 28;
  // One for each compute unit takes no longer than a single group.
  size_t least_groups = 1;
  size_t piece_words = 0; // about so many are moved at a time
};

// Each command waits for the one before, so the queue may be out of order.
class Chain {
public:
  // Stands for a tile's local memory among a kernel's arguments.
  struct Lines {};
  template <class Struct> struct ByValue {
    Struct value;
  };
  template <class Struct> ByValue(Struct) -> ByValue<Struct>;
  struct Command {
    Event event;
    bool is_transfer;
  };
  using Extent = std::array<size_t, 3>;

  Chain(Program &program, const Launching &launching, cl_command_queue queue, std::span<const cl_event> waits = {})
      : program_(program), launching_(launching), queue_(queue), waits_(waits) {}

  [[nodiscard]] const Launching &launching() const { return launching_; }
  [[nodiscard]] const std::vector<Command> &commands() const { return commands_; }

  // On an item for each place of the extent, rounded up to whole tiles, in as many launches as their cost calls for.
  template <class... Arguments>
  void launch(Entry entry, Extent extent, size_t products_per_item, const Arguments &...arguments) {
    const std::lock_guard lock(program_.arguments_);
    kernel_ = program_.kernels_[static_cast<size_t>(entry)].get();
    argument_ = 0;
    (set(arguments), ...);
    launch_in_parts(extent, products_per_item);
  }

  void clear(Array array, size_t element_bytes, size_t count);
  // They do not wait.
  void write(Array to, HostRows<const void> from);
  void read(HostRows<void> to, Array from);

  // The event of the whole chain, for the caller to release.
  [[nodiscard]] cl_event end();

private:
  void set(size_t bytes, const void *value) {
    check(cl_.clSetKernelArg(kernel_, argument_++, bytes, value), "clSetKernelArg");
  }
  void set(cl_ulong number) { set(sizeof number, &number); }
  void set(cl_mem buffer) { set(sizeof(cl_mem), static_cast<const void *>(&buffer)); }
  void set(Lines /*lines*/) { set(launching_.tile.local_bytes(), nullptr); }
  template <class Struct> void set(const ByValue<Struct> &given) { set(sizeof given.value, &given.value); }
  void set(const Array &array) {
    set(array.buffer);
    set(cl_ulong{array.offset});
  }
  void set(const Rows &rows) {
    set(rows.words);
    set(cl_ulong{rows.stride});
  }

  void launch_in_parts(Extent extent, size_t products_per_item);
  template <class Whole, class Rectangle, class Void>
  void transfer(Whole whole, Rectangle rectangle, Array device, HostRows<Void> host);
  // The function gets the queue, the arguments, and then the events.
  template <class Function, class... Arguments>
  void enqueue(Function function, const char *call, bool is_transfer, Arguments... arguments);

  const Loader &cl_ = loader(); // asked for once, since that takes a system call
  Program &program_;
  Launching launching_;
  cl_command_queue queue_;
  std::span<const cl_event> waits_; // of the first command
  std::vector<Command> commands_;
  cl_kernel kernel_ = nullptr;
  cl_uint argument_ = 0;
};

inline Array operator+(Array array, size_t elements) { return {array.buffer, array.offset + elements}; }

} // namespace sunzi::gpu
