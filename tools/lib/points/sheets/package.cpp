#include "points/sheets/package.h"

#include <algorithm>
#include <charconv>

#include "base/wording.h"

namespace proj_ign::points {

const ZipMember* Package::find(const std::string& name) const {
  const auto found = std::ranges::find_if(members_, [&](const ZipMember& each) {
    return each.name.size() == name.size() && lower(each.name) == lower(name);
  });
  return found != members_.end() ? &*found : nullptr;
}

std::unique_ptr<PartReader> Package::events_of(const std::string& name) const {
  const ZipMember* member = find(name);
  if (member == nullptr) refuse_damaged(tr("its part {name} is missing", {{"name", excerpt(name)}}));
  return std::make_unique<PartReader>(bytes_, *member);
}

void Package::for_each_element(const std::string& name,
                               const std::function<void(const PartEvent&, PartReader&)>& take) const {
  for (const auto events = events_of(name); const PartEvent* event = events->next();) {
    if (event->kind == PartEvent::Kind::start) take(*event, *events);
  }
}

void Package::write(Sink& sink, const std::map<std::string, Change>& changes) const {
  std::map<const ZipMember*, const Change*> by_member;
  for (const auto& [name, change] : changes) by_member.emplace(find(name), &change);
  ZipWriter archive;
  for (const ZipMember& member : members_) {
    const Change* change = by_member[&member];
    if (change != nullptr && change->is_removed) continue;
    if (change == nullptr || change->edits.is_empty()) {
      archive.copy(bytes_, member);
      continue;
    }
    ZipReader old{bytes_, member};
    archive.begin_like(old);
    change->edits.apply([&](char* bytes, std::size_t most) { return old.read(bytes, most); },
                        [&](std::string_view bytes) { archive.write(bytes); }, change->rewrite);
  }
  const Spool& result = archive.finish();
  result.copy(0, result.size(), [&](std::string_view bytes) { sink.write(bytes); });
}

std::size_t count_in(std::optional<std::string_view> value, std::size_t otherwise) {
  std::uint32_t count = 0;
  return value && std::from_chars(value->data(), value->data() + value->size(), count).ec == std::errc{}
             ? count
             : otherwise;
}

}  // namespace proj_ign::points
