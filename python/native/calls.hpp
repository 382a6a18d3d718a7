// The way into the library and back: options, the GIL, callbacks, and statuses as exceptions.
#pragma once

#include "python/native/integers.hpp"

#include <chrono>
#include <thread>

namespace sunzi::python {

// Below this many words of arguments a call is so short that it keeps the GIL. Beside a busy thread, getting the GIL
// back takes 5 ms.
constexpr size_t least_words_without_gil = 500;
// How long Ctrl-C may go unheard by a call that reports progress.
constexpr std::chrono::milliseconds signal_interval(50);

// Raises the exception for this thread's last failure.
[[noreturn]] inline void raise(sunzi_status status) {
  const std::string_view text = sunzi_last_error();
  const py::object cause =
      owned(PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "backslashreplace"));
  const auto own_error = [](const char *name) { return py::module_::import("sunzi._errors").attr(name); };
  py::object error;
  if (status == SUNZI_NOT_COPRIME || status == SUNZI_NO_SOLUTION) {
    const py::object factor = sunzi_last_factor() != nullptr ? int_of(sunzi_last_factor()) : py::none();
    py::list positions;
    while (sunzi_last_position(positions.size()) != SUNZI_NO_POSITION)
      positions.append(sunzi_last_position(positions.size()));
    error = own_error(status == SUNZI_NOT_COPRIME ? "NotCoprimeError" : "NoSolutionError")(cause, py::tuple(positions),
                                                                                           factor);
  } else if (status == SUNZI_OUT_OF_PRIMES) {
    error = own_error("OutOfPrimesError")(cause);
  } else {
    error = py::handle(status == SUNZI_INVALID_ARGUMENT ? PyExc_ValueError
                       : status == SUNZI_TOO_LARGE      ? PyExc_OverflowError
                       : status == SUNZI_OUT_OF_MEMORY  ? PyExc_MemoryError
                       : status == SUNZI_IO_ERROR       ? PyExc_OSError
                                                        : PyExc_RuntimeError)(cause);
  }
  PyErr_SetObject(py::type::handle_of(error).ptr(), error.ptr());
  throw py::error_already_set();
}

inline void check(sunzi_status status) {
  if (status != SUNZI_OK)
    raise(status);
}

// At exit, Python before 3.14 ends a daemon thread that asks for the GIL, by unwinding its stack. Through C++ frames
// that aborts the process. So the thread sleeps until the process ends, as it does in later versions.
template <class Step> void sleep_if_ended(const Step &step) noexcept {
  try {
    step();
  } catch (...) {
    for (;;)
      std::this_thread::sleep_for(std::chrono::hours(1));
  }
}

// `call` gives a status, and needs no GIL.
template <class Call> sunzi_status without_gil(const Call &call) {
  const auto come_back = [](PyThreadState *state) { sleep_if_ended([state] { PyEval_RestoreThread(state); }); };
  const std::unique_ptr<PyThreadState, decltype(come_back)> away(PyEval_SaveThread());
  return call();
}

// Runs a call on that many words of arguments, and raises its failure.
template <class Call> void compute(size_t words, const Call &call) {
  check(words < least_words_without_gil ? call() : without_gil(call));
}

template <class T, void (*destroy)(T *)> struct Destroy {
  void operator()(T *object) const { destroy(object); }
};
template <class T, void (*destroy)(T *)> using Owner = std::unique_ptr<T, Destroy<T, destroy>>;

class Options {
public:
  // None leaves the budget to the library.
  explicit Options(py::handle threads, py::handle memory_budget = py::none()) : threads_(word_of(threads, "threads")) {
    if (!is_serial())
      check(sunzi_options_set_threads(writable(), threads_));
    if (!memory_budget.is_none())
      check(sunzi_options_set_memory_budget(writable(), word_of(memory_budget, "memory_budget")));
  }

  operator const sunzi_options *() const { return options_.get(); }
  [[nodiscard]] bool is_serial() const { return threads_ == 1; }

  sunzi_options *writable() {
    if (!options_) {
      sunzi_options *created = nullptr;
      check(sunzi_options_create(&created));
      options_.reset(created);
    }
    return options_.get();
  }

private:
  uint64_t threads_;
  Owner<sunzi_options, sunzi_options_destroy> options_;
};

// A call that comes back into Python: for signals, for the user's progress callback, and for a black box. The first
// exception ends it, and comes out of `run` unchanged.
class LongCall {
public:
  LongCall(Options &options, py::handle progress) : progress_(progress) {
    if (!progress.is_none() && PyCallable_Check(progress.ptr()) == 0)
      refuse_type("progress", "callable", progress);
    check(sunzi_options_set_progress(options.writable(), report, this));
  }
  LongCall(const LongCall &) = delete;
  LongCall &operator=(const LongCall &) = delete;

  template <class Call> void run(size_t words, const Call &call) {
    const sunzi_status status = words < least_words_without_gil ? call() : without_gil(call);
    if (thrown_)
      std::rethrow_exception(thrown_);
    check(status);
  }

  // From any thread. Returns whether the call may go on.
  template <class Step> bool in_python(const Step &step) noexcept {
    bool is_sound = false;
    sleep_if_ended([&] {
      const PyGILState_STATE state = PyGILState_Ensure();
      try {
        if (!thrown_)
          step();
      } catch (const std::exception &) {
        thrown_ = thrown_ ? thrown_ : std::current_exception();
      }
      is_sound = !thrown_;
      PyGILState_Release(state);
    });
    return is_sound;
  }

private:
  using Clock = std::chrono::steady_clock;

  static int report(void *context, uint64_t done, uint64_t total) noexcept {
    LongCall &self = *static_cast<LongCall *>(context);
    const bool is_news = !self.progress_.is_none() && done != self.reported_;
    if (!is_news && Clock::now() < self.next_look_)
      return 0;
    self.reported_ = done;
    const bool goes_on = self.in_python([&] {
      if (PyErr_CheckSignals() != 0)
        throw py::error_already_set();
      if (is_news)
        self.progress_(done, total);
    });
    self.next_look_ = Clock::now() + signal_interval;
    return goes_on ? 0 : 1;
  }

  py::handle progress_;
  std::optional<uint64_t> reported_;
  Clock::time_point next_look_ = Clock::now() + signal_interval;
  std::exception_ptr thrown_; // guarded by the GIL
};

inline sunzi_range range_of(bool is_signed) { return is_signed ? SUNZI_SIGNED : SUNZI_UNSIGNED; }

inline double probability_of(py::handle given) {
  const double probability = PyFloat_AsDouble(given.ptr());
  if (PyErr_Occurred() != nullptr)
    throw py::error_already_set();
  return probability;
}

} // namespace sunzi::python
