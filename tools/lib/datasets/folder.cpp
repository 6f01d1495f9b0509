#include "datasets/folder.h"

#include <algorithm>

#include "base/encoding.h"
#include "base/error.h"
#include "base/language.h"
#include "base/os.h"

namespace proj_ign::datasets {
namespace {

std::vector<fs::path> names_in(const fs::path& folder) {
  std::vector<fs::path> names;
  std::error_code error;
  for (const auto& entry : fs::directory_iterator{folder, error}) names.push_back(entry.path().filename());
  if (error) throw DataError{tr("this folder cannot be read: {cause}", {{"cause", cause_of(error)}})};
  return names;
}

}  // namespace

std::string extension_of(const fs::path& name) { return lower(name.extension().string()); }

bool has_extension(const fs::path& name, std::string_view extensions) {
  const std::string extension = extension_of(name);
  return !extension.empty() && contains(cat(extensions, ' '), extension + ' ');
}

bool contains(std::string_view text, std::string_view part) { return text.find(part) != npos; }

std::string head_of(const fs::path& file) {
  constexpr std::size_t head_bytes = 16384;
  if (std::error_code ignored; !is_regular_file(file, ignored)) return {};
  try {
    std::string head(head_bytes, '\0');
    head.resize(os::File::to_read(file).read_at(0, head.data(), head.size()));
    return head;
  } catch (const DataError&) {
    return {};  // whoever opens it next says why
  }
}

std::string plain_head(std::string_view head) {
  const Encoding encoding = marked_encoding(head).value_or(Encoding::windows1252);
  head.remove_prefix(byte_order_mark_of(encoding).size());
  std::string text = lower(is_utf16(encoding) ? recode(head, encoding, Encoding::utf8) : head);
  return text.erase(0, text.find_first_not_of(" \t\r\n"));
}

Folder::Folder(const fs::path& path) : Folder{path, names_in(path)} {}

Folder::Folder(fs::path path, std::vector<fs::path> names)
    : path_{std::move(path)}, names_{std::move(names)} {
  std::ranges::sort(names_, {}, &fs::path::native);
  for (const fs::path& name : names_) by_lower_name_.emplace(lower(name.string()), name.string());
}

std::optional<fs::path> Folder::find(const std::string& name) const {
  const auto [first, last] = by_lower_name_.equal_range(lower(name));
  if (first == last) return std::nullopt;
  return std::any_of(first, last, [&](const auto& each) { return each.second == name; }) ? name
                                                                                         : first->second;
}

std::optional<fs::path> Folder::companion(const fs::path& main, const std::string& ending) const {
  const bool has_twin = by_lower_name_.count(lower(main.string())) > 1;
  for (const std::string& start : {main.string(), main.stem().string()}) {
    std::optional<fs::path> best;
    for (auto [at, last] = by_lower_name_.equal_range(lower(start + ending)); at != last; ++at) {
      const std::string& name = at->second;
      if (name == main.string() || (has_twin && !name.starts_with(start))) continue;
      // Between a.dbf and a.DBF, the one that is spelt as the main file is.
      const auto is_small = [](const fs::path& file) { return file.extension() == extension_of(file); };
      if (!best || (name.starts_with(start) && is_small(name) == is_small(main))) best = name;
    }
    if (best) return best;
  }
  return std::nullopt;
}

std::vector<fs::path> Folder::with_companions(const fs::path& main, std::string_view endings) const {
  std::vector<fs::path> files{main};
  for (const std::string& ending : split(endings, " ")) {
    if (const auto file = companion(main, ending)) files.push_back(*file);
  }
  return files;
}

const std::string& Folder::head(const fs::path& name) {
  if (name != head_name_) {
    head_name_ = name;
    head_ = head_of(path_ / name);
    text_ = plain_head(head_);
  }
  return head_;
}

const std::string& Folder::text(const fs::path& name) {
  head(name);
  return text_;
}

}  // namespace proj_ign::datasets
