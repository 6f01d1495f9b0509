// A VRT that puts whole rasters where they belong, as a mosaic or as a stack of bands.
#include <cmath>
#include <map>

#include "base/wording.h"
#include "datasets/crs/spellings.h"
#include "datasets/raster/pixel_map.h"
#include "datasets/vrt/vrt.h"
#include "points/rewrite/labels.h"

namespace proj_ign::datasets::vrt {
namespace {

/// In pixels: its left, its top, its width and its height.
using Rectangle = std::array<double, 4>;
constexpr std::array rectangle_names{"xOff", "yOff", "xSize", "ySize"};

Rectangle rectangle_in(pugi::xml_node element, const Lattice& whole) {
  if (element.empty()) return {0, 0, 1.0 * whole.columns, 1.0 * whole.rows};
  Rectangle rectangle;
  std::ranges::transform(rectangle_names, rectangle.begin(), [&](const char* name) {
    return parse_number(element.attribute(name).value()).value_or(NAN);
  });
  return rectangle;
}

void set_rectangle(pugi::xml_node element, const Rectangle& rectangle) {
  for (std::size_t i = 0; i < rectangle.size(); ++i)
    set_attribute(element, rectangle_names.at(i), rounded(rectangle.at(i) + 0.0, 5));
}

/// From the pixels of one lattice to those of another.
Rectangle moved(const Rectangle& part, const Lattice& from, const Lattice& to) {
  const Vec3 start = to.pixel_of(from.point_at(part[0], part[1]));
  const Vec3 size = to.pixel_of(from.point_at(part[0] + part[2], part[1] + part[3])) - start;
  return {start.x, start.y, size.x, size.y};
}

/// Its edges, as far as they are within a lattice.
Rectangle edges_within(const Rectangle& part, const Lattice& lattice) {
  return {std::max(part[0], 0.0), std::max(part[1], 0.0), std::min(part[0] + part[2], 1.0 * lattice.columns),
          std::min(part[1] + part[3], 1.0 * lattice.rows)};
}

bool are_close(const Rectangle& one, const Rectangle& other) {
  // Old releases of GDAL round to a pixel.
  return std::ranges::equal(one, other, [](double a, double b) { return std::abs(a - b) < 1.01; });
}

std::string nodata_text(double value) { return std::isnan(value) ? "nan" : shortest(value); }

class RasterEditor {
 public:
  RasterEditor(pugi::xml_node root, const Conversion& conversion)
      : root_{root}, conversion_{conversion}, links_{*conversion.links} {}

  void run() {
    if (!root_
             .select_node("@subClass | GCPList | VRTRasterBand[@subClass and @subClass != "
                          "'VRTSourcedRasterBand' and @subClass != 'VRTDerivedRasterBand']"
                          " | Group | .//ArraySource")
             .parent()
             .empty())
      refuse(tr("it is not a plain mosaic of rasters"));
    const auto old = facts_of(root_);
    const auto sources = elements_at(root_, "//*[SourceFilename and name() != 'Overview']");
    for (const pugi::xml_node source : sources)
      links_of_[source] = relink(source.child("SourceFilename"), "", root_.child("SRS"), links_);
    const auto is_converted = [](const auto& each) { return each.second.fate == Link::Fate::converted; };
    const auto is_placed = [](const auto& each) { return each.second.target && each.second.original; };
    if (sources.empty() || (old && !std::ranges::all_of(links_of_, is_placed)))
      refuse(tr("it places a raster that has no position of its own, or that is in a zip"));
    for (const pugi::xml_node source : old ? sources : std::vector<pugi::xml_node>{})
      check_place(source, old->lattice);
    if (std::ranges::none_of(links_of_, is_converted)) return;
    if (!old) refuse(tr("it is not a plain mosaic of rasters"));
    const LayerTransform& transform = common_transform();
    const Lattice lattice = image_of(old->lattice, transform).lattice;
    LayerJob& job = conversion_.jobs[0];
    job.transform = &transform;
    job.operation = transform.operation_at(old->lattice.middle());
    job.size_before = {old->lattice.columns, old->lattice.rows};
    job.size_after = {lattice.columns, lattice.rows};
    if (conversion_.is_dry()) return;
    describe(lattice, transform);
    for (const pugi::xml_node source : sources) edit_source(source, lattice);
    if (hides_neighbours())
      job.warnings.push_back(
          tr("its scans have no transparent colour, and are not the sheets of one mosaic, so their edges may "
             "hide each other"));
    if (has_masks_ && root_.select_node("//MaskBand").node().empty()) add_mask();
  }

 private:
  const RasterFacts& facts(const std::optional<Dataset>& raster) {
    const auto [known, is_new] = facts_.try_emplace(raster ? raster->path() : "");
    if (is_new && raster) known->second = datasets::facts_of(*raster);
    if (!known->second) refuse(tr("it is not a plain mosaic of rasters"));
    return *known->second;
  }

  void check_place(pugi::xml_node source, const Lattice& whole) {
    const Lattice& own = facts(links_of_[source].original).lattice;
    const Rectangle place = rectangle_in(source.child("DstRect"), whole);
    if (!are_close(moved(rectangle_in(source.child("SrcRect"), own), own, whole), place) ||
        !are_close(edges_within(moved(rectangle_in({}, own), own, whole), whole), edges_within(place, whole)))
      refuse(tr("it moves or cuts {file}", {{"file", excerpt(source.child_value("SourceFilename"))}}));
  }

  const LayerTransform& common_transform() {
    const Link& first = links_of_.begin()->second;
    const auto source = first.source ? first.source : links_.system_in(root_.child_value("SRS"));
    const auto is_alike = [](const std::optional<route::Crs>& one, const std::optional<route::Crs>& other) {
      return one && other ? points::gives_same_numbers(one->horizontal, other->horizontal) : !one && !other;
    };
    for (const auto& [element, link] : links_of_) {
      if (!is_alike(link.source, first.source) || !is_alike(link.target, first.target))
        refuse(tr("its rasters are not all in one system"));
    }
    if (!source || !first.target) refuse(tr("its rasters are not all in one system"));
    return links_.transform(*source, *first.target);
  }

  void describe(const Lattice& lattice, const LayerTransform& transform) {
    set_attribute(root_, "rasterXSize", cat(lattice.columns));
    set_attribute(root_, "rasterYSize", cat(lattice.rows));
    std::vector<std::string> figures;
    for (const double value : lattice.affine) figures.push_back(shortest(value));
    set_text(root_.child("GeoTransform"), joined(figures, ", "));
    const route::CrsTexts texts = texts_of(transform.target(), transform.elsewhere());
    pugi::xml_node system = !root_.child("SRS").empty() ? root_.child("SRS") : root_.prepend_child("SRS");
    set_text(system, texts.wkt1);
    // GDAL then puts the easting or the longitude first.
    system.remove_attribute("dataAxisToSRSAxisMapping");
    for (const pugi::xml_node stale :
         elements_at(root_, "//Overview | //Histograms | //MDI[starts-with(@key, 'STATISTICS_')]"))
      stale.parent().remove_child(stale);
  }

  /// The edges of a sheet must not hide its neighbours.
  void edit_source(pugi::xml_node source, const Lattice& lattice) {
    const Link& link = links_of_[source];
    const RasterFacts& own = facts(link.result);
    const Rectangle all = rectangle_in({}, own.lattice);
    set_rectangle(child_of(source, "SrcRect"), all);
    set_rectangle(child_of(source, "DstRect"), moved(all, own.lattice, lattice));
    const pugi::xml_node band = source.parent();
    const bool is_of_mask = std::string_view{source.child_value("SourceBand")}.starts_with("mask");
    if (const pugi::xml_node properties = source.child("SourceProperties"); !properties.empty()) {
      for (const auto& [name, value] : {std::pair{"RasterXSize", own.lattice.columns},
                                        {"RasterYSize", own.lattice.rows},
                                        {"BlockXSize", own.block[0]},
                                        {"BlockYSize", own.block[1]}})
        set_attribute(properties, name, cat(value));
      if (!is_of_mask) set_attribute(properties, "DataType", own.type);
    }
    if (!is_of_mask && band.attribute("dataType").value() == facts(link.original).type)
      set_attribute(band, "dataType", own.type);
    const auto number = static_cast<std::size_t>(source.child("SourceBand").text().as_int(1)) - 1;
    const bool has_nodata = !is_of_mask && number < own.nodata.size() && own.nodata[number];
    const double nodata = has_nodata ? own.nodata[number].value_or(0) : 0;
    if (!has_nodata && !own.has_mask && !own.has_alpha && !is_of_mask) return;
    if (std::string_view{source.name()} == "SimpleSource") source.set_name("ComplexSource");
    has_masks_ = has_masks_ || own.has_mask;
    if (!has_nodata) return set_text(child_of(source, "UseMaskBand"), "true");
    const auto hidden = parse_number(trim(source.child_value("NODATA")));
    if (hidden && static_cast<float>(*hidden) != static_cast<float>(nodata))
      refuse(tr("it has another nodata value than the result of {file}",
                {{"file", excerpt(source.child_value("SourceFilename"))}}));
    set_text(child_of(source, "NODATA"), nodata_text(nodata));
    if (!band.child("NoDataValue").empty()) return;
    // Any value of a band that is computed may be a true one.
    if (band.attribute("dataType").value() != own.type ||
        !source.select_node("ScaleRatio | LUT | Exponent | ColorTableComponent").node().empty()) {
      has_masks_ = true;
      return;
    }
    set_text(source.parent().prepend_child("NoDataValue"), nodata_text(nodata));
  }

  /// A scan with opaque edges shows its neighbours there, and those are in its folder and do not overlap it.
  bool hides_neighbours() {
    std::map<fs::path, Lattice> opaque;
    for (const auto& [element, link] : links_of_) {
      const RasterFacts& own = facts(link.result);
      if (link.original && !own.nodata[0] && !own.has_mask && !own.has_alpha)
        opaque.emplace(link.original->path(), facts(link.original).lattice);
    }
    for (auto one = opaque.begin(); one != opaque.end(); ++one) {
      for (auto other = std::next(one); other != opaque.end(); ++other) {
        const auto window = one->second.window_of(other->second);
        if (!window || !window->within(one->second.window()).is_empty() ||
            one->first.parent_path() != other->first.parent_path())
          return true;
      }
    }
    return false;
  }

  void add_mask() {
    const pugi::xml_node first = root_.child("VRTRasterBand");
    pugi::xml_node mask = root_.append_child("MaskBand").append_child("VRTRasterBand");
    set_attribute(mask, "dataType", "Byte");
    for (const pugi::xml_node source : elements_at(first, "*[SourceFilename]")) {
      pugi::xml_node own = mask.append_child("ComplexSource");
      for (const char* name : {"SourceFilename", "SrcRect", "DstRect"}) own.append_copy(source.child(name));
      set_text(own.append_child("SourceBand"), "mask,1");
      set_text(own.append_child("NODATA"), "0");
    }
  }

  pugi::xml_node root_;
  const Conversion& conversion_;
  Links& links_;
  std::map<pugi::xml_node, Link> links_of_;
  std::map<fs::path, std::optional<RasterFacts>> facts_;
  bool has_masks_ = false;
};

}  // namespace

std::optional<RasterFacts> facts_of(pugi::xml_node root) {
  RasterFacts facts{{{}, root.attribute("rasterXSize").as_int(), root.attribute("rasterYSize").as_int()},
                    root.child("VRTRasterBand").attribute("dataType").as_string("Byte")};
  const auto figures = split(root.child_value("GeoTransform"), ", \t\r\n");
  if (figures.size() != facts.lattice.affine.size() || facts.lattice.window().is_empty() ||
      root.child("VRTRasterBand").empty())
    return std::nullopt;
  std::ranges::transform(figures, facts.lattice.affine.begin(),
                         [](const std::string& text) { return parse_number(text).value_or(NAN); });
  for (const pugi::xml_node band : root.children("VRTRasterBand")) {
    const pugi::xml_node nodata = band.child("NoDataValue");
    facts.nodata.push_back(nodata.empty()
                               ? std::nullopt
                               : std::optional{parse_number(trim(nodata.child_value())).value_or(NAN)});
    facts.has_alpha = std::string_view{band.child_value("ColorInterp")} == "Alpha";
  }
  facts.has_mask = !root.child("MaskBand").empty();
  return facts;
}

void edit_raster(pugi::xml_node root, const Conversion& conversion) { RasterEditor{root, conversion}.run(); }

}  // namespace proj_ign::datasets::vrt
