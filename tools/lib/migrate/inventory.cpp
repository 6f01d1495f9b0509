#include "migrate/inventory.h"

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "base/error.h"

namespace proj_ign::migrate {
namespace fs = std::filesystem;
namespace {

struct Family {
  Form form;
  /// Each is between spaces.
  std::string_view extensions;
  /// What follows the stem, or the whole name, in the names of the other files of the dataset.
  std::string_view companions;
};

/// An image comes before a MapInfo table, which may be only its georeferencing.
constexpr std::array families{
    Family{
        Form::dataset,
        " .tif .tiff .jpg .jpeg .jp2 .png .gif .bmp .ecw .sid .img .bil .bip .bsq .flt .asc .grd ",
        ".tfw .tifw .tiffw .jgw .jpgw .jpegw .j2w .jp2w .pgw .pngw .gfw .bpw .eww .sdw .blw .wld .prj .tab "
        ".hdr .stx .clr .ers .ige .rrd .aux .aux.xml .ovr .msk"},
    Family{Form::dataset, " .shp ", ".shx .dbf .cpg .prj .qpj .qix .sbn .sbx"},
    Family{Form::dataset, " .tab ", ".dat .map .id .ind .dbf"},
    Family{Form::dataset, " .mif ", ".mid"},
    Family{Form::dataset, " .gml ", ".xsd .gfs"},
    Family{Form::dataset, " .gpkg .sqlite ", "-wal -shm .aux.xml"},
    Family{Form::dataset, " .geojson .fgb .kml .kmz .gpx .thf .gxt .e00 .vrt .gdb ", ""},
    Family{Form::point_list, " .csv .tsv .txt .xyz .xy .pts .pnt .pos .xlsx .ods ", ".prj"},
    Family{Form::drawing, " .dxf .dwg .dgn ", ".prj"},
    Family{Form::point_cloud, " .las .laz ", ".lax .prj"},
    Family{Form::archive, " .zip .7z .rar .tar .gz .tgz .bz2 .xz ", ""},
    Family{Form::project, " .qgs .qgz .wor .mxd .aprx ", ""},
};
constexpr std::string_view edigeo_parts = " .vec .dic .gen .geo .qal .scd ";

std::string extension_of(const fs::path& name) { return lower(name.extension().string()); }

bool is_listed(std::string_view extensions, const fs::path& name) {
  return extensions.find(cat(' ', extension_of(name), ' ')) != npos;
}

/// Esri's geodatabases, grids and coverages.
bool is_dataset_folder(const fs::path& folder) {
  std::error_code ignored;
  return extension_of(folder) == ".gdb" || exists(folder / "hdr.adf", ignored) ||
         exists(folder / "arc.adf", ignored);
}

class Walker {
 public:
  explicit Walker(Inventory& inventory) : inventory_{inventory} {}

  void walk(const fs::path& folder) {
    std::error_code error;
    std::set<fs::path> paths;
    for (const auto& entry : fs::directory_iterator{inventory_.root / folder, error})
      paths.insert(folder / entry.path().filename());
    if (error) return refuse(folder, tr("this folder cannot be read: {cause}", {{"cause", error.message()}}));
    if (paths.empty()) inventory_.empty_folders.push_back(folder);
    std::vector<fs::path> files;
    for (const fs::path& path : paths) {
      const fs::path whole = inventory_.root / path;
      if (!is_directory(whole, error)) {
        files.push_back(path);
      } else if (is_symlink(whole, error)) {
        refuse(path, tr("it is a link to a folder, and is not followed"));
      } else if (is_dataset_folder(whole)) {
        add_folder(path);
      } else if (!inventory_.is_one_dataset) {
        walk(path);
      }
    }
    gather(files);
  }

 private:
  void refuse(const fs::path& path, std::string why) {
    inventory_.items.push_back({.path = path, .obstacle = std::move(why)});
  }

  void add(Item item) {
    for (const fs::path& file : item.files) {
      const fs::path whole = inventory_.root / file;
      std::error_code error;
      const Argument name{"file", file.filename()};
      if (is_symlink(whole, error) && !is_inside(whole, inventory_.root)) {
        item.obstacle = tr("{file} is a link that leads out of the source, and is not followed", {name});
      } else if (!is_regular_file(whole, error)) {
        item.obstacle = tr("{file} is not an ordinary file", {name});
      } else {
        item.bytes += file_size(whole, error);
      }
    }
    inventory_.items.push_back(std::move(item));
  }

  void add_folder(const fs::path& folder) {
    Item item{folder, Form::dataset};
    std::error_code ignored;
    for (const auto& entry : fs::directory_iterator{inventory_.root / folder, ignored})
      item.files.push_back(folder / entry.path().filename());
    std::ranges::sort(item.files);
    item.has_namesake =
        folder.has_extension() && exists((inventory_.root / folder).replace_extension(".gpkg"));
    add(std::move(item));
  }

  void gather(const std::vector<fs::path>& files) {
    std::multimap<std::string, const fs::path*> by_name;
    std::map<std::string, int> datasets_by_stem;
    for (const fs::path& file : files) {
      by_name.emplace(lower(file.filename().string()), &file);
      if (form_of(file) == Form::dataset) ++datasets_by_stem[lower(file.stem().string())];
    }
    std::set<fs::path> taken;
    for (const Family& family : families) {
      for (const fs::path& file : files) {
        if (!is_listed(family.extensions, file) || taken.contains(file)) continue;
        Item item{file, family.form, {file}, datasets_by_stem[lower(file.stem().string())] > 1};
        const bool has_shapefile = by_name.contains(lower(file.stem().string()) + ".shp");
        for (const std::string& ending : split(family.companions, " ")) {
          for (const std::string& start : {file.stem().string(), file.filename().string()}) {
            for (auto [at, end] = by_name.equal_range(lower(start + ending)); at != end; ++at) {
              if (ending == ".prj" && extension_of(file) != ".shp" && has_shapefile) continue;
              if (is_companion(*at->second, file)) item.files.push_back(*at->second);
            }
          }
        }
        if (extension_of(file) == ".thf")
          std::ranges::copy_if(files, std::back_inserter(item.files),
                               [](const fs::path& other) { return is_listed(edigeo_parts, other); });
        taken.insert(item.files.begin(), item.files.end());
        add(std::move(item));
      }
    }
    for (const fs::path& file : files) {
      if (!taken.contains(file)) add({file, Form::other, {file}});
    }
  }

  /// A table that has objects of its own is a dataset, whatever image has its name.
  bool is_companion(const fs::path& other, const fs::path& file) const {
    if (extension_of(other) != ".tab") return other != file;
    fs::path objects = inventory_.root / other;
    return !exists(objects.replace_extension(".map")) && !exists(objects.replace_extension(".MAP"));
  }

  Inventory& inventory_;
};

}  // namespace

Form form_of(const fs::path& name) {
  const auto* family =
      std::ranges::find_if(families, [&](const Family& each) { return is_listed(each.extensions, name); });
  return family == families.end() ? Form::other : family->form;
}

const fs::path* Item::file_with(std::string_view extension) const {
  const auto found = std::ranges::find(files, extension, extension_of);
  return found == files.end() ? nullptr : &*found;
}

fs::path Item::renamed(std::string_view extension) const {
  return cat((has_namesake ? path.filename() : path.stem()).string(), extension);
}

Inventory take_inventory(const fs::path& source) {
  std::error_code error;
  const fs::path whole = fs::canonical(source, error);
  if (error) throw DataError{source, error.message()};
  const bool is_one = !is_directory(whole) || is_dataset_folder(whole);
  Inventory inventory{is_one ? whole.parent_path() : whole, is_one};
  Walker{inventory}.walk({});
  if (is_one) {
    const auto is_wanted = [&](const Item& item) {
      return item.path == whole.filename() || std::ranges::count(item.files, whole.filename()) > 0 ||
             (item.path.stem() == whole.stem() && is_listed(" .qml .sld .lyr ", item.path));
    };
    std::erase_if(inventory.items, [&](const Item& item) { return !is_wanted(item); });
  }
  std::ranges::sort(inventory.items, {}, &Item::path);
  return inventory;
}

bool is_inside(const fs::path& path, const fs::path& folder) {
  std::error_code ignored;
  const fs::path relative = fs::weakly_canonical(fs::absolute(path), ignored)
                                .lexically_relative(fs::weakly_canonical(fs::absolute(folder), ignored));
  return !relative.empty() && *relative.begin() != "..";
}

}  // namespace proj_ign::migrate
