// The hosts print digests of their results, which must not change under libsunzi-preload.
#pragma once

#include <cinttypes>
#include <cstdio>
#include <string_view>
#include <vector>

class Digest {
public:
  void add(uint64_t word) { sum_ = (sum_ ^ sum_ >> 29 ^ word) * 0x9e37'79b9'7f4a'7c15 + 1; }
  template <class Words> void add_all(const Words &words) {
    for (const auto word : words)
      add(static_cast<uint64_t>(word));
  }
  [[nodiscard]] uint64_t value() const { return sum_; }
  void print(const char *name, long size) const { std::printf("%s %ld %" PRIx64 "\n", name, size, sum_); }

private:
  uint64_t sum_ = 0;
};

struct Scene {
  std::string_view name;
  void (*play)();
};

inline int play_named(int argc, char **argv, const std::vector<Scene> &scenes) {
  for (const Scene &scene : scenes)
    if (argc == 2 && scene.name == argv[1]) {
      scene.play();
      return 0;
    }
  return 2;
}
