// The zip archive of a workbook, whose parts are read as XML and copied with their edits.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "files/edits.h"
#include "files/xml_events.h"
#include "points/sheets/workbook_limits.h"
#include "points/text/streams.h"

namespace proj_ign::points {

class PartEvents {
 public:
  PartEvents(const Spool& bytes, const ZipMember& member)
      : name_{member.name}, reader_{bytes, member}, events_{[this](char* to, std::size_t most) {
          return reader_.read(to, most);
        }} {}

  /// Null at the end.
  const XmlEvent* next();
  /// Of the elements that are open, with the one that the last event started.
  std::size_t depth() const { return depth_; }
  /// Goes to the end of the element that has just started, and returns where that is. Adds its texts to
  /// `text`, if given.
  std::uint64_t finish_element(std::string* text = nullptr);

 private:
  std::string name_;
  ZipReader reader_;
  XmlEvents events_;
  std::size_t depth_ = 0;
};

class Package {
 public:
  explicit Package(const Spool& bytes) : bytes_{bytes}, members_{workbook_members(bytes)} {}

  /// Null if it has no such part.
  const ZipMember* find(const std::string& name) const;
  /// These two refuse a part that is missing. The second calls `take` at each start tag, with the events that
  /// follow.
  std::unique_ptr<PartEvents> events_of(const std::string& name) const;
  void for_each_element(const std::string& name,
                        const std::function<void(const XmlEvent&, PartEvents&)>& take) const;

  /// A part without edits is copied as it is packed.
  struct Change {
    Edits edits;
    Edits::Rewrite rewrite;
    bool is_removed = false;
  };
  void write(Sink& sink, const std::map<std::string, Change>& changes) const;

 private:
  const Spool& bytes_;
  std::vector<ZipMember> members_;
};

/// A whole number in an attribute, or `otherwise`.
std::size_t count_in(std::optional<std::string_view> value, std::size_t otherwise);

}  // namespace proj_ign::points
