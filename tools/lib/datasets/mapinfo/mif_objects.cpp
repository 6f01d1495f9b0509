#include "datasets/mapinfo/mif_objects.h"

#include <utility>

namespace proj_ign::datasets::mapinfo {

MifPoint ObjectReader::take_point() { return {words_.take_number(), words_.take_number()}; }

void ObjectReader::read_points(std::size_t count) {
  for (; count > 0; --count) vertex(take_point());
}

/// The objects that a collection may hold.
bool ObjectReader::read_part() {
  if (words_.skip("region")) {
    for (std::size_t rings = words_.take_count(); rings > 0; --rings) read_points(words_.take_count());
  } else if (words_.skip("pline")) {
    for (std::size_t lines = words_.skip("multiple") ? words_.take_count() : 1; lines > 0; --lines)
      read_points(words_.take_count());
  } else if (words_.skip("multipoint")) {
    read_points(words_.take_count());
  } else if (words_.skip("line")) {
    read_points(2);
  } else {
    return false;
  }
  read_clauses(nullptr);
  return true;
}

void ObjectReader::read_boxed(BoxedObject::Kind kind) {
  using enum BoxedObject::Kind;
  BoxedObject object{kind, words_.offset()};
  words_.next();
  if (kind == text) {
    if (!words_.word().starts_with('"')) words_.refuse_word();
    words_.next();
  }
  object.corners = {take_point(), take_point()};
  for (int count = kind == arc ? 2 : kind == rounded_rectangle ? 1 : 0; count > 0; --count)
    object.numbers.push_back(words_.take_number());
  read_clauses(kind == text ? &object : nullptr);
  boxed_object(object);
  if (const auto label = std::exchange(label_, std::nullopt)) mark(*label);
}

void ObjectReader::read_clauses(BoxedObject* text) {
  while (true) {
    if (const bool is_symbol = words_.is("symbol");
        is_symbol || words_.is("pen") || words_.is("brush") || words_.is("font")) {
      words_.next();
      if (!words_.skip("(")) words_.refuse_word();
      // The symbol of a font has its shape, colour, size, font, style and angle.
      for (int rank = 0; !words_.skip(")"); ++rank) {
        if (words_.word().empty()) words_.refuse_word();
        if (is_symbol && rank == 5 && words_.is_number()) {
          symbol_angle(words_.take_number());
        } else {
          words_.next();
        }
      }
    } else if (words_.skip("center")) {
      mark(take_point());
    } else if (text != nullptr && words_.skip("angle")) {
      text->numbers = {words_.take_number()};
    } else if (text != nullptr && words_.skip("label")) {
      if (!words_.skip("line")) words_.refuse_word();
      words_.next();
      label_ = take_point();
    } else if (words_.skip("spacing") || words_.skip("justify")) {
      words_.next();
    } else if (!words_.skip("smooth")) {
      return;
    }
  }
}

bool ObjectReader::read_object() {
  using enum BoxedObject::Kind;
  if (words_.word().empty()) return false;
  if (read_part()) return true;
  if (words_.skip("point")) {
    read_points(1);
  } else if (words_.skip("collection")) {
    for (std::size_t parts = words_.take_count(); parts > 0; --parts) {
      if (!read_part()) words_.refuse_word();
    }
  } else if (!words_.skip("none")) {
    for (const auto& [keyword, kind] : {std::pair{"rect", rectangle},
                                        {"roundrect", rounded_rectangle},
                                        {"ellipse", ellipse},
                                        {"arc", arc},
                                        {"text", text}}) {
      if (!words_.is(keyword)) continue;
      read_boxed(kind);
      return true;
    }
    words_.refuse_word();
  }
  read_clauses(nullptr);
  return true;
}

}  // namespace proj_ign::datasets::mapinfo
