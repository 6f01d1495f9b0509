// The system of a project, and its views, layouts, bookmarks and annotations. Each of these has the system of
// the project or one of its own, and goes to the target if that is an old French one.
#include <algorithm>

#include "base/wording.h"
#include "datasets/editing/bounds.h"
#include "datasets/qgis/places.h"
#include "datasets/qgis/project.h"
#include "datasets/qgis/systems.h"
#include "points/text/geometry_cell.h"

namespace proj_ign::datasets::qgis {
namespace {

double number_in(const char* text) { return parse_number(trim(text)).value_or(0); }

std::optional<Box> bounds_of(const std::string& wkt) {
  points::GeometryCell cell;
  Bounds bounds;
  for (const points::Vertex& vertex :
       read_geometry(wkt, cell) ? cell.vertices : std::vector<points::Vertex>{})
    bounds.add(parse_number(vertex.first).value_or(NAN), parse_number(vertex.second).value_or(NAN));
  return bounds.is_empty() ? std::nullopt : std::optional{bounds.box()};
}

class MapEditor {
 public:
  explicit MapEditor(Project& project) : project_{project}, root_{project.root}, links_{project.links} {}

  void run() {
    const pugi::xml_node canvas = root_.child("mapcanvas");
    // Before QGIS 3, the canvas has it.
    const pugi::xml_node own =
        root_
            .select_node(!root_.child("projectCrs").empty() ? "projectCrs/spatialrefsys"
                                                            : "mapcanvas/destinationsrs/spatialrefsys")
            .node();
    const auto view = extent_in(canvas.child("extent"));
    view_ = view ? view : extent_in(root_.child("ProjectViewSettings").child("DefaultViewExtent"));
    own_text_ = system_text(own);
    // Without a system, or in QGIS 2 with its reprojection off, the maps have the coordinates of the layers.
    const bool is_raw = own_text_.empty() || std::string_view{canvas.child_value("projections")} == "0";
    if (is_raw) project_.unplaced.clear();
    const LayerTransform* const of_layers = is_raw ? commonest_transform() : nullptr;
    own_mover_ = of_layers != nullptr ? Mover{*of_layers} : mover_for(own, view_);
    if (own_mover_) change_system(own);
    for (const pugi::xml_node each : root_.children("mapcanvas")) move_canvas(each);
    for (const pugi::xml_node each : elements_at(root_, "ProjectViewSettings/*[@xmin]"))
      move_view_setting(each);
    for (const pugi::xml_node each : elements_at(root_, "Bookmarks/Bookmark")) move_bookmark(each);
    for (const pugi::xml_node each : elements_at(root_, ".//LayoutItem[Extent] | .//ComposerMap[Extent]"))
      move_layout_map(each);
    for (const pugi::xml_node each : elements_at(root_, ".//*[@mapPosX]")) move_note(each);
    for (const pugi::xml_node each :
         elements_at(root_, "main-annotation-layer | */maplayer[@type = 'annotation']"))
      move_annotations(each);
  }

 private:
  /// Null if no layer has moved.
  const LayerTransform* commonest_transform() const {
    std::map<const LayerTransform*, int> counts;
    const LayerTransform* commonest = nullptr;
    for (const auto& [id, transform] : project_.moved) {
      const int count = ++counts[transform];
      if (count > counts[commonest]) commonest = transform;
    }
    return commonest;
  }

  /// That of most of its layers, since `--to cc` has several.
  route::Crs target_for(const route::Horizontal& source, const std::optional<Box>& view) const {
    if (const LayerTransform* transform = commonest_transform()) return {transform->target().horizontal};
    return {links_
                .target_for(source, view ? std::optional{Vec3{(view->west + view->east) / 2,
                                                              (view->south + view->north) / 2}}
                                         : std::nullopt)
                .horizontal};
  }

  /// None if what is in this system stays there. An element without a system has that of the project.
  std::optional<Mover> mover_for(pugi::xml_node system, const std::optional<Box>& view) {
    const std::string text = system_text(system);
    if (own_mover_ && (text.empty() || text == own_text_)) return own_mover_;
    const auto source = links_.system_in(text);
    if (!source) return std::nullopt;
    try {
      const route::Crs target = target_for(source->horizontal, view_ && text == own_text_ ? view_ : view);
      if (!is_old(source->horizontal, target.horizontal)) return std::nullopt;
      const Mover mover{links_.transform({source->horizontal}, target)};
      const auto has_frame = [&](const auto& layer) {
        return layer.second->source().horizontal.has_frame_of(source->horizontal);
      };
      if (view ? mover.point({(view->west + view->east) / 2, (view->south + view->north) / 2}) ||
                     std::ranges::any_of(project_.moved, has_frame)
               : source->horizontal.is_french() || std::ranges::any_of(project_.moved, has_frame)) {
        project_.old_places.emplace_back(*source, view.value_or(Box{}));
        return mover;
      }
    } catch (const DataError&) {
      // It is in another territory than the target.
    }
    if (source->horizontal.is_french())
      project_.warn(tr("a map stays in {system}, because it is outside the area of the target",
                       {{"system", source->label()}}));
    return std::nullopt;
  }

  static void set_system_of(pugi::xml_node system, const Mover& mover) {
    if (!system_text(system).empty())
      set_system(system, mover.transform().target(), mover.transform().elsewhere());
  }

  void change_system(pugi::xml_node own) {
    const Mover& mover = *own_mover_;
    const LayerTransform& transform = mover.transform();
    for (const pugi::xml_node layer : project_.unplaced) {
      pugi::xml_node holder = child_of(layer, "srs");
      holder.remove_child("spatialrefsys");
      holder.append_copy(own);
    }
    for (const pugi::xml_node pair : elements_at(root_, "transformContext/srcDest")) {
      const auto has_it = [&](const char* end) {
        const std::string text = !pair.child(end).empty()
                                     ? system_text(pair.child(end).child("spatialrefsys"))
                                     : pair.attribute(end).value();
        return links_.system_in(text) && !links_.contradicts(text, transform.source());
      };
      if (has_it("src") || has_it("source") || has_it("dest")) pair.parent().remove_child(pair);
    }
    if (!root_.child("projectCrs").empty()) set_system_of(own, mover);
    change_properties(mover);
    project_.job.transform = &transform;
    if (!root_.select_node("mapViewDocks3D/*").node().empty())
      project_.warn(tr("its 3D views are not moved: set them again"));
  }

  void change_properties(const Mover& mover) {
    const pugi::xml_node properties = root_.child("properties");
    pugi::xml_document scratch;
    const pugi::xml_node system = scratch.append_child("spatialrefsys");
    set_system(system, mover.transform().target(), mover.transform().elsewhere());
    // From QGIS 4 on, each has its name in an attribute.
    const auto property = [](pugi::xml_node parent, const char* name) {
      return !parent.child(name).empty() ? parent.child(name)
                                         : parent.find_child_by_attribute("properties", "name", name);
    };
    pugi::xml_node old_form = property(properties, "SpatialRefSys");
    if (old_form.remove_child("ProjectCRSID") || !old_form.child("ProjectCrs").empty()) {
      for (const auto& [name, part] :
           {std::pair{"ProjectCrs", "authid"}, {"ProjectCRSProj4String", "proj4"}}) {
        set_attribute(child_of(old_form, name), "type", "QString");
        set_text(old_form.child(name), system.child_value(part));
      }
    }
    const pugi::xml_node ellipsoid = property(property(properties, "Measure"), "Ellipsoid");
    if (!ellipsoid.empty() && std::string_view{ellipsoid.child_value()} != "NONE" &&
        *system.child_value("ellipsoidacronym") != 0)
      set_text(ellipsoid, system.child_value("ellipsoidacronym"));
    const auto sides = elements_at(property(properties, "WMSExtent"), "value");
    if (sides.size() != 4) return;
    const auto side = [&](std::size_t i) { return number_in(sides[i].child_value()); };
    const Box box = mover.hull({side(0), side(1), side(2), side(3)});
    for (std::size_t i = 0; const double value : {box.west, box.south, box.east, box.north})
      set_text(sides[i++], shortest(value));
  }

  void move_canvas(pugi::xml_node canvas) {
    const pugi::xml_node system = canvas.child("destinationsrs").child("spatialrefsys");
    const auto view = extent_in(canvas.child("extent"));
    const auto mover = mover_for(system, view);
    if (!mover) return;
    set_system_of(system, *mover);
    set_text(canvas.child("units"), mover->transform().gives_angles() ? "degrees" : "meters");
    if (!view) return;
    set_extent(canvas.child("extent"), mover->view(*view));
    set_text(canvas.child("rotation"),
             shortest(mover->rotation(number_in(canvas.child_value("rotation")), *view)));
  }

  void move_view_setting(pugi::xml_node setting) {
    const auto extent = extent_in(setting);
    const auto mover = extent ? mover_for(setting.child("spatialrefsys"), extent) : std::nullopt;
    if (!mover || !extent) return;
    set_system_of(setting.child("spatialrefsys"), *mover);
    set_extent(setting, std::string_view{setting.name()} == "PresetFullExtent" ? mover->hull(*extent)
                                                                               : mover->view(*extent));
  }

  static void turn(pugi::xml_node element, const char* name, const Mover& mover, const Box& view) {
    if (const double degrees = number_in(element.attribute(name).value()); degrees != 0)
      set_attribute(element, name, shortest(mover.rotation(degrees, view)));
  }

  void move_bookmark(pugi::xml_node bookmark) {
    const auto view = bounds_of(bookmark.attribute("extent").value());
    const auto mover = view ? mover_for(bookmark.child("spatialrefsys"), view) : std::nullopt;
    if (!mover || !view) return;
    set_system_of(bookmark.child("spatialrefsys"), *mover);
    const auto [west, south, east, north] = mover->view(*view);
    set_attribute(bookmark, "extent",
                  cat("POLYGON((", west, ' ', south, ", ", east, ' ', south, ", ", east, ' ', north, ", ",
                      west, ' ', north, ", ", west, ' ', south, "))"));
    turn(bookmark, "rotation", *mover, *view);
  }

  void move_layout_map(pugi::xml_node map) {
    const pugi::xml_node system = map.child("crs").child("spatialrefsys");
    const auto view = extent_in(map.child("Extent"));
    const auto mover = mover_for(system, view);
    if (!mover) return;
    // A grid in another system than its map was chosen so.
    for (const pugi::xml_node grid : elements_at(map, "ComposerMapGrid/spatialrefsys")) {
      if (!links_.contradicts(system_text(grid), mover->transform().source())) set_system_of(grid, *mover);
    }
    set_system_of(system, *mover);
    if (!view) return;
    set_extent(map.child("Extent"), mover->view(*view));
    turn(map, "mapRotation", *mover, *view);
  }

  /// False if it is not on the route.
  static bool move_point(pugi::xml_node element, const char* x, const char* y, const Mover& mover) {
    if (element.attribute(x).empty()) return true;
    const auto point =
        mover.point({number_in(element.attribute(x).value()), number_in(element.attribute(y).value())});
    if (point) set_attribute(element, x, shortest(point->x)), set_attribute(element, y, shortest(point->y));
    return point.has_value();
  }

  /// An annotation of the older kind, in a balloon. One that cannot be moved is still right in its own
  /// system.
  void move_note(pugi::xml_node note) {
    const Vec3 point{number_in(note.attribute("mapPosX").value()),
                     number_in(note.attribute("mapPosY").value())};
    if (point == Vec3{}) return;
    const auto mover = mover_for(note.child("spatialrefsys"), Box{point.x, point.y, point.x, point.y});
    if (mover && move_point(note, "mapPosX", "mapPosY", *mover))
      set_system_of(note.child("spatialrefsys"), *mover);
  }

  /// All or none, since the layer has one system.
  void move_annotations(pugi::xml_node layer) {
    const pugi::xml_node system = layer.child("srs").child("spatialrefsys");
    const auto mover = mover_for(system, extent_in(layer.child("extent")));
    if (!mover) return;
    pugi::xml_document scratch;
    const pugi::xml_node items = scratch.append_copy(layer.child("items"));
    for (const pugi::xml_node item : items.children("item")) {
      constexpr std::string_view known = " polygon linestring marker pointtext linetext recttext picture ";
      if (!contains(known, cat(' ', item.attribute("type").value(), ' ')) ||
          !move_point(item, "x", "y", *mover))
        return;
      for (const char* name : {"wkt", "calloutAnchor"}) {
        if (*item.attribute(name).value() == 0) continue;
        const auto geometry = mover->geometry(item.attribute(name).value());
        if (!geometry) return;
        set_attribute(item, name, *geometry);
      }
      if (item.attribute("xMin").empty()) continue;
      const auto side = [&](const char* name) { return number_in(item.attribute(name).value()); };
      const Box box = mover->view({side("xMin"), side("yMin"), side("xMax"), side("yMax")});
      for (const auto& [name, value] :
           {std::pair{"xMin", box.west}, {"yMin", box.south}, {"xMax", box.east}, {"yMax", box.north}})
        set_attribute(item, name, shortest(value));
    }
    if (!items.empty())
      layer.insert_copy_before(items, layer.child("items")),
          layer.remove_child(layer.child("items").next_sibling("items"));
    set_system_of(system, *mover);
    if (const auto extent = extent_in(layer.child("extent")))
      set_extent(layer.child("extent"), mover->hull(*extent));
  }

  Project& project_;
  pugi::xml_node root_;
  Links& links_;
  /// Of the project itself.
  std::optional<Box> view_;
  std::string own_text_;
  std::optional<Mover> own_mover_;
};

}  // namespace

void edit_maps(Project& project) { MapEditor{project}.run(); }

}  // namespace proj_ign::datasets::qgis
