// Where the bytes of a point file come from and go.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace proj_ign::points {

class Source {
 public:
  virtual ~Source() = default;
  /// For messages.
  virtual std::string name() const = 0;
  /// What its file calls it, as with the name of a sheet. It may name a system.
  virtual std::string caption() const { return {}; }
  /// Waits for some bytes, and returns 0 at the end. Throws DataError.
  virtual std::size_t read(char* bytes, std::size_t most) = 0;
  /// None if it is not known before the end.
  virtual std::optional<std::size_t> size() const { return std::nullopt; }
  /// Someone types it, and waits for each answer.
  virtual bool is_typed() const { return false; }
  /// The number that the user knows a line by, if the text stands for a file of another format. The line has
  /// been read, and not yet written.
  virtual std::size_t number_of(std::size_t line) const { return line; }
};

class Sink {
 public:
  virtual ~Sink() = default;
  virtual void write(std::string_view bytes) = 0;
};

class MemorySource final : public Source {
 public:
  MemorySource(std::string name, std::string_view bytes) : name_{std::move(name)}, bytes_{bytes} {}

  std::string name() const override { return name_; }
  std::size_t read(char* bytes, std::size_t most) override {
    const std::size_t count = bytes_.copy(bytes, most, offset_);
    offset_ += count;
    return count;
  }
  std::optional<std::size_t> size() const override { return bytes_.size(); }

 private:
  std::string name_;
  std::string_view bytes_;
  std::size_t offset_ = 0;
};

class FunctionSink final : public Sink {
 public:
  explicit FunctionSink(std::function<void(std::string_view)> function) : function_{std::move(function)} {}
  void write(std::string_view bytes) override { function_(bytes); }

 private:
  std::function<void(std::string_view)> function_;
};

class MemorySink final : public Sink {
 public:
  void write(std::string_view more) override { bytes += more; }
  std::string bytes;
};

}  // namespace proj_ign::points
